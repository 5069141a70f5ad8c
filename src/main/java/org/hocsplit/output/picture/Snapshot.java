package org.hocsplit.output.picture;

import org.jspecify.annotations.Nullable;

/**
 * The solution at one time, on the nodes, with x fastest. The arrays are read and neither copied nor kept.
 *
 * @param exact drawn beside {@code u} in 1D, and ignored in 2D
 */
@SuppressWarnings("ArrayRecordComponent") // A field is too large to copy, and snapshots are never compared.
public record Snapshot(double time, double[] u, double @Nullable [] exact) {}
