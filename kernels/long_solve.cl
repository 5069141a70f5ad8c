// The solve for a matrix whose reach is too long for a tile: parallel cyclic reduction over the whole field, one
// launch a level. It is exact for any length and any diffusion number, since indices wrap or mirror.

// One level, scaled to keep a constant: own d + shared (d[-s] + 2 d + d[+s]). Written so, rather than with k near
// -1/2, the shortest waves keep their tiny weight `own` to full precision. `stride` is (s, 0) or (0, s).
GRID_KERNEL reduce_level(__global real *restrict out, const __global real *restrict in, int2 stride, real own,
                         real shared, int8 packed_grid) {
  const Grid grid = unpack_grid(packed_grid);
  const Walk walk = my_walk(grid);
  FOR_EACH_RUN(walk) {
    const __global real *below = in + node(grid, 0, fold(grid.y, j - stride.y));
    const __global real *above = in + node(grid, 0, fold(grid.y, j + stride.y));
    FOR_EACH_IN_RUN(walk) {
      const lane here = load(in + node(grid, i, j));
      const lane before = load_folded(below, grid.x, i - stride.x), after = load_folded(above, grid.x, i + stride.x);
      store(out + node(grid, i, j), own * here + shared * ((before + here) + (here + after)));
    }
  }
}

// The value and δx² of a row's lane.
INLINE void load_with_bend(const __global real *row, Axis axis, int i, lane *value, lane *bent) {
  *value = load(row + i);
  *bent = bend(load_folded(row, axis, i - 1), *value, load_folded(row, axis, i + 1));
}

// The diffusion step's right side. `weights` holds ex, ey and the forcing's weight. Differences are taken before
// they are weighted, since the weights may be huge.
GRID_KERNEL diffusion_right_side(__global real *restrict out, const __global real *restrict u,
                                 const __global real *restrict forcing, real4 weights, int8 packed_grid) {
  const Grid grid = unpack_grid(packed_grid);
  const Walk walk = my_walk(grid);
  FOR_EACH_LANE(walk) {
    lane value[3], bent[3], q[3];
    UNROLLED(k, 3) {
      const size_t row = node(grid, 0, fold(grid.y, j + k - 1));
      load_with_bend(u + row, grid.x, i, value + k, bent + k);
      q[k] = 0;
      if (weights.s2 != 0) {
        lane forced, forced_bend;
        load_with_bend(forcing + row, grid.x, i, &forced, &forced_bend);
        q[k] = forced + forced_bend * TWELFTH;
      }
    }
    const lane mixed = bend(bent[0], bent[1], bent[2]) * TWELFTH;
    store(out + node(grid, i, j),
          weights.s0 * (bent[1] + mixed) + weights.s1 * (bend(value[0], value[1], value[2]) + mixed) +
              weights.s2 * (q[1] + bend(q[0], q[1], q[2]) * TWELFTH));
  }
}
