// One implicit diffusion step in a single pass over the field. On the way up a tile, each row's right side is
// solved along x and feeds the forward recurrence along y. On the way down, the increment is added to u.
//
// With ex, ey the explicit weights and q the weighted forcing, the right side is δx² P + Z, where
//     Z = ey δy² u + Ay q        P = ex Ay u + Z/12.

#define DIFFUSION_PARAMS const __global real *restrict u, const __global real *restrict forcing, real4 weights
#define DIFFUSION_ARGS u, forcing, weights

// Leaves in line 2 the forward recurrence along x of row j's right side. `weights` holds ex, ey and the forcing's.
INLINE void diffuse_line(Tile tile, int j, Grid grid, real4 factors, __global real *out, DIFFUSION_PARAMS) {
  const Stretch stretch = tile.stretch;
  __global real *bent = line_of(tile, 0), *plain = line_of(tile, 1), *result = line_of(tile, 2);
  const size_t below = node(grid, 0, fold(grid.y, j - 1)), above = node(grid, 0, fold(grid.y, j + 1));
  const size_t here = node(grid, 0, fold(grid.y, j));
  const size_t upcoming = above + grid.pitch + stretch.left;
  const real of_bend = (weights.s0 + weights.s1) * TWELFTH;
  if (weights.s2 == 0) {
    FOR_EACH_IN_LINE(grid.x, stretch) {
      const lane centre = load(u + here + i), along_y = bend(load(u + below + i), centre, load(u + above + i));
      store(plain + p, weights.s1 * along_y);
      store(bent + p, weights.s0 * centre + of_bend * along_y);
    }
  } else {
    const real side = weights.s2 * TWELFTH, middle = weights.s2 - 2 * side;
    FOR_EACH_IN_LINE(grid.x, stretch) {
      const lane centre = load(u + here + i), along_y = bend(load(u + below + i), centre, load(u + above + i));
      const lane q = side * (load(forcing + below + i) + load(forcing + above + i)) + middle * load(forcing + here + i);
      store(plain + p, weights.s1 * along_y + q);
      store(bent + p, weights.s0 * centre + of_bend * along_y + q * TWELFTH);
    }
  }
  mirror_ends(plain, grid.x, stretch, whole_halo(stretch));
  mirror_ends(bent, grid.x, stretch, whole_halo(stretch));
  SWEEP_FORWARD(result, stretch, factors,
                bend(load(bent + p - 1), load(bent + p), load(bent + p + 1)) + load(plain + p),
                (fetch(u + upcoming + p), fetch(forcing + upcoming + p), fetch_result(out + here + stretch.left + p)));
}

INLINE void diffuse_forward(Tile tile, int j, Grid grid, real4 factors, real rho, __global real *out,
    DIFFUSION_PARAMS) {
  diffuse_line(tile, j, grid, factors, out, DIFFUSION_ARGS);
  const __global real *line = line_of(tile, 2), *previous = ring_row(tile, j - 1);
  __global real *next = ring_row(tile, j);
  lane x = start_backward(line, tile.stretch, factors);
  FOR_EACH_IN_STRETCH_BACKWARD(tile.stretch) {
    x = load(line + p) + factors.s3 * x;
    store(next + p, x + rho * load(previous + p));
  }
}

INLINE void diffuse_backward(Tile tile, int j, Grid grid, real rho, __global real *restrict out, DIFFUSION_PARAMS) {
  const __global real *forward = ring_row(tile, j);
  const size_t start = node(grid, tile.stretch.left, j);
  FOR_EACH_IN_STRETCH(tile.stretch)
    store_result(out + start + p, load(u + start + p) + weights.s3 * step_backward(tile, forward, p, rho));
}

// weights.s3 is the factor that the two solves lack. In 1D the reach and ρ along y are zero.
GRID_KERNEL diffuse(__global real *restrict out, DIFFUSION_PARAMS, TILING_PARAMS, int8 packed_grid) {
  const Grid grid = unpack_grid(packed_grid);
  FOR_EACH_TILE(tile)
    SWEEP_TILE(tile, rho, diffuse_forward(tile, j, grid, factors, rho, out, DIFFUSION_ARGS),
               diffuse_backward(tile, j, grid, rho, out, DIFFUSION_ARGS));
  end_results();
}
