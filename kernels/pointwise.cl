// Passes that treat each node on its own.

// out = weights.s0 (u - weights.s1 previous) + weights.s2 addend. `out` may be any of the others.
GRID_KERNEL combine(__global real *out, const __global real *u, const __global real *previous,
                    const __global real *addend, real4 weights, int8 packed_grid) {
  const Grid grid = unpack_grid(packed_grid);
  const Walk walk = my_walk(grid);
  FOR_EACH_LANE(walk) {
    const size_t at = node(grid, i, j);
    store(out + at, weights.s0 * (load(u + at) - weights.s1 * load(previous + at)) + weights.s2 * load(addend + at));
  }
}

// The benchmarks' yardstick.
GRID_KERNEL copy_field(__global real *restrict out, const __global real *restrict in, int8 packed_grid) {
  const Grid grid = unpack_grid(packed_grid);
  const Walk walk = my_walk(grid);
  FOR_EACH_LANE(walk) store(out + node(grid, i, j), load(in + node(grid, i, j)));
}
