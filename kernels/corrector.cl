// The corrector: v = u - weight μ, then u = clip(v + s) and μ = (u - v)/weight.
//
// The search for s stays on the device. The host enqueues a few pairs of `tally_masses` and `step_search`, which
// touch no field once s is found, and then `finish_search`: one work-group that makes whatever passes are still
// needed by itself. On a small grid that kernel does the whole search.

// `weight` is 0 where there is no multiplier.
#define FIELD_PARAMS __global real *u, __global real *multiplier, real weight, real2 bounds, int8 packed_grid
#define FIELD_ARGS u, multiplier, weight, bounds, packed_grid

INLINE lane predicted(size_t at, FIELD_PARAMS) {
  return weight == 0 ? load(u + at) : load(u + at) - weight * load(multiplier + at);
}

// Leaves in `shared` the tallies of the group's nodes, or of none once the shift is found.
INLINE void tally(const __global Account *account, __local Pair *shared, FIELD_PARAMS) {
  const Grid grid = unpack_grid(packed_grid);
  Walk walk = my_walk(grid);
  if (account->found != 0) walk.top = 0;
  real shifts[CANDIDATES];
  Sum sums[TALLIES];
  UNROLLED(k, CANDIDATES) shifts[k] = candidate(account, k);
  UNROLLED(k, TALLIES) sums[k] = empty_sum();
  FOR_EACH_RUN(walk) {
    FOR_EACH_IN_RUN(walk) {
      lane v = predicted(node(grid, i, j), FIELD_ARGS);
      if (is_inner(grid, i, j, 1)) {
        UNROLLED(k, CANDIDATES) add(sums + k, clipped(v + shifts[k], bounds));
        add(sums + ABSOLUTE_MASS, magnitude(v));
      } else {
        const lane whole = lane_weights(grid.x, i) * weight_of(grid.y, j);
        const lane movable = at_most(lane_free_weights(grid.x, i) * free_weight_of(grid.y, j), whole);
        v = whole > 0 ? v : (lane)0;
        UNROLLED(k, CANDIDATES) add(sums + k, movable * clipped(v + shifts[k], bounds));
        add(sums + ABSOLUTE_MASS, whole * magnitude(v));
        add(sums + PINNED_MASS, (whole - movable) * v);
      }
    }
    UNROLLED(k, TALLIES) end_run(sums + k);
  }
  UNROLLED(k, TALLIES) POSTED(shared, k) = as_pair(sums[k]);
  reduce_group(shared, TALLIES, TALLIES);
}

GRID_KERNEL tally_masses(__global Pair *partials, const __global Account *account, FIELD_PARAMS) {
  __local Pair shared[TALLIES * GROUP];
  tally(account, shared, FIELD_ARGS);
  if (get_local_id(0) == 0 && account->found == 0) UNROLLED(k, TALLIES)
    partials[group_index() * TALLIES + k] = POSTED(shared, k);
}

GRID_KERNEL step_search(__global Account *account, const __global Pair *partials, int groups, real2 bounds,
                        real4 measures) {
  __local Pair shared[TALLIES * GROUP];
  const bool searching = account->found == 0;
  UNROLLED(k, TALLIES) POSTED(shared, k) = pair_of(0, 0);
  for (int group = get_local_id(0); searching && group < groups; group += GROUP)
    UNROLLED(k, TALLIES) POSTED(shared, k) = add_pairs(POSTED(shared, k), partials[group * TALLIES + k]);
  reduce_group(shared, TALLIES, TALLIES);
  if (get_local_id(0) == 0 && searching) advance_search(account, shared, bounds, measures);
}

GRID_KERNEL finish_search(__global Account *account, real4 measures, FIELD_PARAMS) {
  __local Pair shared[TALLIES * GROUP];
  do {
    tally(account, shared, FIELD_ARGS);
    if (get_local_id(0) == 0 && account->found == 0) advance_search(account, shared, bounds, measures);
    group_barrier();
  } while (account->found == 0);
}

// Applies the shift, if `shifted`, and books the mass that the correction moves.
GRID_KERNEL apply_correction(__global Account *account, __global Pair *moved, int shifted, real2 factors,
    FIELD_PARAMS) {
  __local Pair shared[GROUP];
  const Grid grid = unpack_grid(packed_grid);
  const Walk walk = my_walk(grid);
  const real shift = shifted ? account->applied_shift : 0, per_weight = factors.x, cell = factors.y;
  lane change = 0;
  FOR_EACH_LANE(walk) {
    const size_t at = node(grid, i, j);
    const lane v = predicted(at, FIELD_ARGS);
    // v - v turns an infinity, which the clip would hide, into a NaN, which it keeps.
    lane corrected = clipped(v + shift, bounds) + (v - v);
    if (is_inner(grid, i, j, 1)) {
      change += magnitude(corrected - v);
    } else {
      corrected = lane_free_weights(grid.x, i) * free_weight_of(grid.y, j) > 0 ? corrected : v;
      change += weighted(magnitude(corrected - v), grid, i, j);
    }
    store(u + at, corrected);
    if (weight != 0) store(multiplier + at, (corrected - v) * per_weight);
  }
  Sum sum = empty_sum();
  add(&sum, change);
  POSTED(shared, 0) = as_pair(sum);
  reduce_group(shared, 1, 1);
  if (get_local_id(0) > 0) return;
  book(moved + group_index(), shared[0], cell);
  if (group_index() == 0) account->found = account->passes = 0;
}

// Closes a step's account: sums and clears what the stages and the sides have booked.
GRID_KERNEL settle(__global Account *account, __global Pair *booked, int slots, real carry) {
  __local Pair shared[GROUP];
  Pair total = pair_of(0, 0);
  for (int k = get_local_id(0); k < slots; k += GROUP) {
    total = add_pairs(total, booked[k]);
    booked[k] = pair_of(0, 0);
  }
  POSTED(shared, 0) = total;
  reduce_group(shared, 1, 1);
  if (get_local_id(0) > 0) return;
  account->last_gain = carry * account->last_gain + shared[0].x;
  const Pair expected =
      add_pairs(pair_of(account->expected_mass, account->expected_mass_error), pair_of(account->last_gain, 0));
  account->expected_mass = expected.x;
  account->expected_mass_error = expected.y;
}
