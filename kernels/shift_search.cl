// The search for the shift s at which the clipped field has the expected mass.
//
// The excess of mass is monotone and piecewise linear in s, with flat stretches. Each pass over the field measures
// it at three candidates. The search keeps the two nearest points on either side of the root, and proposes the
// secants through neighbouring points. Whatever leaves the bracket is replaced by bisection.

#define CANDIDATES 3
#define MOST_PASSES 200

// A shift, and the excess of mass that it leaves.
typedef struct {
  real shift, excess;
} Point;

// The two points nearest the root on one side. One not yet found lies at infinity.
typedef struct {
  Point near, far;
} Flank;

// The ledger, in the order that the host reads it, and then the state of the search.
typedef struct {
  real expected_mass, expected_mass_error, last_gain, peak_mass, shift, shift_change, infeasible;
  real found, applied_shift, passes, candidates[CANDIDATES];
  Flank below, above;
} Account;

// What a pass sums: the mass at each candidate, the mass of the pinned nodes, and the integral of |v|.
enum { PINNED_MASS = CANDIDATES, ABSOLUTE_MASS, TALLIES };

// The first pass tries 0, so that a field within its bounds is left alone, and straddles where the last two shifts
// point.
INLINE real candidate(const __global Account *account, int which) {
  if (account->passes > 0) return account->candidates[which];
  return which == 0 ? 0 : account->shift + (which == 1 ? 3 : -1) * account->shift_change;
}

INLINE real secant(const __global Point *a, const __global Point *b) {
  return a->shift - a->excess * ((b->shift - a->shift) / (b->excess - a->excess));
}

INLINE void place(__global Point *point, real shift, real excess) {
  point->shift = shift;
  point->excess = excess;
}

// `toward` is the direction in which the root lies from this flank.
INLINE void keep_nearest(__global Flank *flank, real shift, real excess, real toward) {
  if (toward * shift > toward * flank->near.shift) {
    place(&flank->far, flank->near.shift, flank->near.excess);
    place(&flank->near, shift, excess);
  } else if (shift != flank->near.shift && toward * shift > toward * flank->far.shift) {
    place(&flank->far, shift, excess);
  }
}

INLINE void conclude(__global Account *account, real shift) {
  const real lasting = isfinite(shift) ? shift : 0;
  account->applied_shift = shift;
  account->shift_change = lasting - account->shift;
  account->shift = lasting;
  account->found = 1;
}

INLINE real within(real proposed, real low, real high, real otherwise) {
  return low < proposed && proposed < high ? proposed : otherwise;
}

INLINE void propose_within(__global Account *account) {
  const __global Flank *below = &account->below, *above = &account->above;
  const real low = below->near.shift, high = above->near.shift, middle = low + (high - low) * REAL(0.5);
  if (!(low < middle && middle < high)) {
    conclude(account, -below->near.excess < above->near.excess ? low : high);
    return;
  }
  account->candidates[0] = within(secant(&below->near, &above->near), low, high, middle);
  account->candidates[1] = within(secant(&below->near, &below->far), low, high, low + (high - low) * REAL(0.125));
  // From the fourth pass on, one candidate always bisects, so that the bracket is sure to close.
  account->candidates[2] = account->passes < 3 ? within(secant(&above->near, &above->far), low, high, middle) : middle;
}

// With no bracket yet, steps outwards from the nearest point. The slope is at most the free area, so the root is
// at least `least` away.
INLINE void propose_beyond(__global Account *account, const __global Flank *flank, real free_area) {
  const real from = flank->near.shift, least = -flank->near.excess / free_area;
  const real by_secant = secant(&flank->near, &flank->far) - from;
  const real crossed = isfinite(flank->far.shift) ? fabs(flank->far.shift - from) : 0;
  const real step =
      isfinite(by_secant) && by_secant / least >= 1 ? by_secant : copysign(fmax(fabs(least), 8 * crossed), least);
  account->candidates[0] = from + step;
  account->candidates[1] = from + step * REAL(1.5);
  account->candidates[2] = from + step * 16;
}

// Takes in one pass's tallies, which are in cells. `measures` holds the cell area, the free nodes' area, the
// tolerance, and the slack within which a target just outside the bounds counts as round-off.
INLINE void advance_search(__global Account *account, const __local Pair *tallies, real2 bounds, real4 measures) {
  const real cell = measures.s0, free_area = measures.s1, size = cell * POSTED(tallies, ABSOLUTE_MASS).x;
  const real tolerance = measures.s2 * size;
  if (account->passes == 0) {
    account->below.near.shift = account->below.far.shift = -INFINITY;
    account->above.near.shift = account->above.far.shift = INFINITY;
  }
  real best = 0, miss = INFINITY;
  UNROLLED(k, CANDIDATES) {
    const Pair mass = add_pairs(POSTED(tallies, k), POSTED(tallies, PINNED_MASS));
    const real excess = fma(cell, mass.x, -account->expected_mass) + (cell * mass.y - account->expected_mass_error);
    const real shift = candidate(account, k);
    if (fabs(excess) < miss && (best != 0 || miss > tolerance)) {
      best = shift;
      miss = fabs(excess);
    }
    if (excess != 0) keep_nearest(excess < 0 ? &account->below : &account->above, shift, excess, excess < 0 ? 1 : -1);
  }
  account->passes += 1;
  if (isfinite(size)) account->peak_mass = fmax(account->peak_mass, size);

  const real target = account->expected_mass - cell * POSTED(tallies, PINNED_MASS).x;
  const real shortfall = bounds.x * free_area - target, surplus = target - bounds.y * free_area;
  if (!isfinite(size + miss) || miss <= tolerance || account->passes >= MOST_PASSES) {
    conclude(account, best);
  } else if (shortfall >= 0 || surplus >= 0) {
    if (fmax(shortfall, surplus) > measures.s3 * account->peak_mass) account->infeasible = 1;
    conclude(account, shortfall >= 0 ? -INFINITY : INFINITY);
  } else if (isfinite(account->below.near.shift) && isfinite(account->above.near.shift)) {
    propose_within(account);
  } else {
    propose_beyond(account, isfinite(account->below.near.shift) ? &account->below : &account->above, free_area);
  }
}
