// Spill: each node hands its excess over a bound to its neighbours, in proportion to their room.
//
// The first pass finds each node's share, the fraction of its neighbours' room that it fills, and takes that mass
// from the node. A node exceeds one bound at most, so one field holds both kinds: positive shares for the upper
// bound, negative for the lower. The second pass gives every node the shares of its neighbours.

// A lane's four neighbours, and their weights in the corrector. In 1D the last two have no weight.
typedef struct {
  lane value[4], weight[4], own_weight;
} Neighbours;

INLINE Neighbours neighbours_of(const __global real *field, Grid grid, int i, int j, int below, int above, bool inner) {
  const __global real *row = field + node(grid, 0, j);
  const real planar = grid.y.nodes > 1;
  Neighbours around;
  around.value[2] = load(field + node(grid, i, below));
  around.value[3] = load(field + node(grid, i, above));
  if (inner) {
    around.value[0] = load(row + i - 1);
    around.value[1] = load(row + i + 1);
    around.own_weight = around.weight[0] = around.weight[1] = 1;
    around.weight[2] = around.weight[3] = planar;
    return around;
  }
  const lane along_x = lane_free_weights(grid.x, i);
  const real along_y = free_weight_of(grid.y, j);
  around.value[0] = load_folded(row, grid.x, i - 1);
  around.value[1] = load_folded(row, grid.x, i + 1);
  around.own_weight = along_x * along_y;
  around.weight[0] = lane_free_weights(grid.x, i - 1) * along_y;
  around.weight[1] = lane_free_weights(grid.x, i + 1) * along_y;
  around.weight[2] = along_x * (planar * free_weight_of(grid.y, j - 1));
  around.weight[3] = along_x * (planar * free_weight_of(grid.y, j + 1));
  return around;
}

INLINE void give(__global real *out, __global real *share, lane value, Neighbours around, real2 bounds) {
  const lane bound = clipped(value, bounds), excess = value - bound, sign = excess > 0 ? (lane)1 : (lane)-1;
  lane room = 0;
  UNROLLED(k, 4) room += around.weight[k] * at_least(sign * (bound - around.value[k]), 0);
  const lane weight = around.own_weight, given = sign * at_most(sign * excess * weight, room);
  store(share, given / (room > 0 ? room : (lane)1));
  // Weights are 1, 1/2 or 1/4, which spares a second division.
  store(out, value - given * (weight == 1 ? (lane)1 : weight == REAL(0.5) ? (lane)2 : (lane)4));
}

INLINE void receive(__global real *out, lane value, Neighbours shares, real2 bounds) {
  // A pinned neighbour's share is 0, but beyond a side there is a mirror image that must not count.
  lane raise = 0, lower = 0;
  UNROLLED(k, 4) {
    const lane share = shares.weight[k] > 0 ? shares.value[k] : (lane)0;
    raise += at_least(share, 0);
    lower += at_most(share, 0);
  }
  // An infinite bound has infinite room and no shares.
  const lane gain = (raise > 0 ? raise * at_least(bounds.y - value, 0) : (lane)0) +
                    (lower < 0 ? lower * at_least(value - bounds.x, 0) : (lane)0);
  store(out, load(out) + (shares.own_weight > 0 ? gain : (lane)0));
}

// Runs ACTION on every lane `at`, with `around` its neighbours in `field`. It is compiled twice, so that the weights
// of the inner lanes are constants.
#define FOR_EACH_WITH_NEIGHBOURS(field, ACTION)                                           \
  const Grid grid = unpack_grid(packed_grid);                                             \
  const Walk walk = my_walk(grid);                                                        \
  FOR_EACH_RUN(walk) {                                                                    \
    const int below = fold(grid.y, j - 1), above = fold(grid.y, j + 1);                   \
    FOR_EACH_IN_RUN(walk) {                                                               \
      const size_t at = node(grid, i, j);                                                 \
      if (is_inner(grid, i, j, 2)) {                                                      \
        const Neighbours around = neighbours_of(field, grid, i, j, below, above, true);   \
        ACTION;                                                                           \
      } else {                                                                            \
        const Neighbours around = neighbours_of(field, grid, i, j, below, above, false);  \
        ACTION;                                                                           \
      }                                                                                   \
    }                                                                                     \
  }

GRID_KERNEL spill_out(__global real *restrict out, __global real *restrict shares, const __global real *restrict u,
                      real2 bounds, int8 packed_grid) {
  FOR_EACH_WITH_NEIGHBOURS(u, give(out + at, shares + at, load(u + at), around, bounds))
}

GRID_KERNEL spill_in(__global real *restrict out, const __global real *restrict shares,
                     const __global real *restrict u, real2 bounds, int8 packed_grid) {
  FOR_EACH_WITH_NEIGHBOURS(shares, receive(out + at, load(u + at), around, bounds))
}
