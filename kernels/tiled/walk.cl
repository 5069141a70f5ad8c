// How the tiled shape covers the grid: neighbouring work-items take neighbouring nodes of a row, and the launch
// strides over what it does not cover at once. Reductions are trees in local memory, in a fixed order.

#ifndef GROUP
#define GROUP 128  // work-items in a group: a power of two
#endif

#define GRID_KERNEL __kernel __attribute__((reqd_work_group_size(GROUP, 1, 1))) void

INLINE Walk my_walk(Grid grid) {
  Walk walk = {get_global_id(0), grid.x.nodes, get_global_size(0), get_group_id(1), grid.y.nodes, get_num_groups(1)};
  return walk;
}

INLINE void group_barrier(void) { barrier(CLK_LOCAL_MEM_FENCE | CLK_GLOBAL_MEM_FENCE); }

INLINE real2 group_reduce(real2 mine, bool extremes, __local real2 *shared) {
  const int item = get_local_id(0);
  shared[item] = mine;
  for (int stride = GROUP / 2; stride > 0; stride /= 2) {
    barrier(CLK_LOCAL_MEM_FENCE);
    if (item < stride) {
      const real2 a = shared[item], b = shared[item + stride];
      shared[item] = extremes ? (real2)(fmin(a.x, b.x), fmax(a.y, b.y)) : add_pairs(a, b);
    }
  }
  barrier(CLK_LOCAL_MEM_FENCE);
  return shared[item];
}

// Each returns the group's result to its first work-item.
INLINE real2 group_total(real2 pair, __local real2 *shared) { return group_reduce(pair, false, shared); }

INLINE real2 group_extremes(real2 extremes, __local real2 *shared) { return group_reduce(extremes, true, shared); }
