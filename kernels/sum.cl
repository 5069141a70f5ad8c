// Compensated sums. A `real2` pair holds a total and the rounding error still to be added to it.

INLINE real2 add_pairs(real2 a, real2 b) {
  const real total = a.x + b.x, from_b = total - a.x;
  const real error = (a.x - (total - from_b)) + (b.x - from_b) + (a.y + b.y);
  const real rounded = total + error;
  return (real2)(rounded, error - (rounded - total));
}

// Adds mass to a slot of the account. Each slot has one writer in a launch, so the order of sums is fixed.
INLINE void book(__global real2 *slot, real2 amount, real factor) { *slot = add_pairs(*slot, factor * amount); }

// A work-item's running sum. In double precision a short run of terms is added plainly first, which is as good
// and far cheaper.
typedef struct {
  lane run, total, error;
} Sum;

INLINE Sum empty_sum(void) {
  Sum sum = {(lane)0, (lane)0, (lane)0};
  return sum;
}

INLINE void end_run(Sum *sum) {
  const lane term = sum->run + sum->error, total = sum->total + term;
  sum->error = term - (total - sum->total);
  sum->total = total;
  sum->run = 0;
}

INLINE void add(Sum *sum, lane term) {
  sum->run += term;
#ifdef SINGLE
  end_run(sum);
#endif
}

INLINE real2 as_pair(Sum sum) {
  end_run(&sum);
#ifdef VECTOR
  real totals[LANES], errors[LANES];
  vstore8(sum.total, 0, totals);
  vstore8(sum.error, 0, errors);
  real2 pair = 0;
  for (int k = 0; k < LANES; k++) pair = add_pairs(pair, (real2)(totals[k], errors[k]));
  return pair;
#else
  return (real2)(sum.total, sum.error);
#endif
}

// The least and the greatest over a lane.
INLINE real2 lane_extremes(lane least, lane most) {
#ifdef VECTOR
  const real4 low = fmin(least.lo, least.hi), high = fmax(most.lo, most.hi);
  return (real2)(fmin(fmin(low.x, low.y), fmin(low.z, low.w)), fmax(fmax(high.x, high.y), fmax(high.z, high.w)));
#else
  return (real2)(least, most);
#endif
}

// The lanes that a work-item visits in a pass over the grid. Each shape lays these out in its walk.cl.
typedef struct {
  int left, right, step, bottom, top, row_step;
} Walk;

#define RUN_LENGTH 128
#define FOR_EACH_RUN(walk)                                       \
  for (int j = walk.bottom; j < walk.top; j += walk.row_step)    \
    for (int run = walk.left; run < walk.right; run += RUN_LENGTH * walk.step)
#define FOR_EACH_IN_RUN(walk) \
  for (int i = run, run_end = min(walk.right, run + RUN_LENGTH * walk.step); i < run_end; i += walk.step)
#define FOR_EACH_LANE(walk) FOR_EACH_RUN(walk) FOR_EACH_IN_RUN(walk)

INLINE int group_index(void) { return get_group_id(1) * get_num_groups(0) + get_group_id(0); }
