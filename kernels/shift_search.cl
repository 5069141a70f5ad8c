// The search for the shift s at which the clipped field has the expected mass.
//
// The excess of mass is monotone and piecewise linear in s, with flat stretches. Each pass over the field measures
// it at three candidates. The search keeps the two nearest points on either side of the root, and proposes the
// secants through neighbouring points. Whatever leaves the bracket is replaced by bisection.

#define CANDIDATES 3
#define MOST_PASSES 200

// The ledger, in the order that the host reads it, and then the state of the search. Points are (shift, excess),
// nearest to the root first; one not yet found lies at infinity.
typedef struct {
  real expected_mass, expected_mass_error, last_gain, peak_mass, shift, shift_change, infeasible;
  real found, applied_shift, passes, candidates[CANDIDATES], below[4], above[4];
} Account;

// What a pass sums: the mass at each candidate, the mass of the pinned nodes, and the integral of |v|.
enum { PINNED_MASS = CANDIDATES, ABSOLUTE_MASS, TALLIES };

// The first pass tries 0, so that a field within its bounds is left alone, and straddles where the last two shifts
// point.
INLINE real candidate(const __global Account *account, int which) {
  if (account->passes > 0) return account->candidates[which];
  return which == 0 ? 0 : account->shift + (which == 1 ? 3 : -1) * account->shift_change;
}

INLINE real secant(real2 a, real2 b) { return a.x - a.y * ((b.x - a.x) / (b.y - a.y)); }

// Keeps the two points nearest the root on one side; `toward` is the direction in which the root lies.
INLINE real4 keep_nearest(real4 kept, real2 point, real toward) {
  if (toward * point.x > toward * kept.s0) return (real4)(point, kept.lo);
  return point.x != kept.s0 && toward * point.x > toward * kept.s2 ? (real4)(kept.lo, point) : kept;
}

INLINE void conclude(__global Account *account, real shift) {
  const real lasting = isfinite(shift) ? shift : 0;
  account->applied_shift = shift;
  account->shift_change = lasting - account->shift;
  account->shift = lasting;
  account->found = 1;
}

INLINE void propose_within(__global Account *account, real4 below, real4 above) {
  const real low = below.s0, high = above.s0, middle = low + (high - low) * REAL(0.5);
  if (!(low < middle && middle < high)) {
    conclude(account, -below.s1 < above.s1 ? low : high);
    return;
  }
  // From the fourth pass on, one candidate always bisects, so that the bracket is sure to close.
  const real4 secants = (real4)(secant(below.lo, above.lo), secant(below.lo, below.hi),
                                account->passes < 3 ? secant(above.lo, above.hi) : middle, 0);
  const real4 bisections = (real4)(middle, low + (high - low) * REAL(0.125), middle, 0);
  const real4 chosen = secants > low && secants < high ? secants : bisections;
  account->candidates[0] = chosen.s0;
  account->candidates[1] = chosen.s1;
  account->candidates[2] = chosen.s2;
}

// With no bracket yet, steps outwards from the nearest point. The slope is at most the free area, so the root is
// at least `least` away.
INLINE void propose_beyond(__global Account *account, real4 kept, real free_area) {
  const real least = -kept.s1 / free_area, by_secant = secant(kept.lo, kept.hi) - kept.s0;
  const real flat = copysign(fmax(fabs(least), isfinite(kept.s2) ? 8 * fabs(kept.s2 - kept.s0) : 0), least);
  const real step = isfinite(by_secant) && by_secant / least >= 1 ? by_secant : flat;
  account->candidates[0] = kept.s0 + step;
  account->candidates[1] = kept.s0 + step * REAL(1.5);
  account->candidates[2] = kept.s0 + step * 16;
}

// Takes in one pass's tallies, which are in cells. `measures` holds the cell area, the free nodes' area, the
// tolerance, and the slack within which a target just outside the bounds counts as round-off.
INLINE void advance_search(__global Account *account, const real2 *tallies, real2 bounds, real4 measures) {
  const real cell = measures.s0, size = cell * tallies[ABSOLUTE_MASS].x, tolerance = measures.s2 * size;
  const bool first = account->passes == 0;
  real4 below = first ? (real4)(-INFINITY) : vload4(0, account->below);
  real4 above = first ? (real4)(INFINITY) : vload4(0, account->above);
  real2 best = (real2)(0, INFINITY);
  UNROLLED(k, CANDIDATES) {
    const real2 mass = add_pairs(tallies[k], tallies[PINNED_MASS]);
    const real excess = fma(cell, mass.x, -account->expected_mass) + (cell * mass.y - account->expected_mass_error);
    const real2 point = (real2)(candidate(account, k), excess);
    if (fabs(excess) < fabs(best.y) && !(first && k > 0 && best.x == 0 && fabs(best.y) <= tolerance)) best = point;
    if (excess < 0) below = keep_nearest(below, point, 1);
    if (excess > 0) above = keep_nearest(above, point, -1);
  }
  vstore4(below, 0, account->below);
  vstore4(above, 0, account->above);
  account->passes += 1;
  if (isfinite(size)) account->peak_mass = fmax(account->peak_mass, size);

  const real target = account->expected_mass - cell * tallies[PINNED_MASS].x;
  const real2 overshoot = (real2)(bounds.x * measures.s1 - target, target - bounds.y * measures.s1);
  if (!isfinite(size + best.y) || fabs(best.y) <= tolerance || account->passes >= MOST_PASSES) {
    conclude(account, best.x);
  } else if (overshoot.x >= 0 || overshoot.y >= 0) {
    if (fmax(overshoot.x, overshoot.y) > measures.s3 * account->peak_mass) account->infeasible = 1;
    conclude(account, overshoot.x >= 0 ? -INFINITY : INFINITY);
  } else if (isfinite(below.s0) && isfinite(above.s0)) {
    propose_within(account, below, above);
  } else {
    propose_beyond(account, isfinite(below.s0) ? below : above, measures.s1);
  }
}
