package org.hocsplit.method;

import org.hocsplit.problem.Bounds;

/** An interval of values of u. */
record Range(double low, double high) {
    static final Range EMPTY = new Range(Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY);

    double span() {
        return high - low;
    }

    double magnitude() {
        return Math.max(Math.abs(low), Math.abs(high));
    }

    /** Whether it is no wider than round-off could make it. */
    boolean flat() {
        return span() <= 1e-9 * magnitude();
    }

    /** The value that lies a fraction of the way up. */
    double at(double fraction) {
        return fraction == 1 ? high : low + fraction * span();
    }

    /** Takes in a value, unless it is not finite. */
    Range with(double value) {
        boolean inside = !Double.isFinite(value) || (low <= value && value <= high);
        return inside ? this : new Range(Math.min(low, value), Math.max(high, value));
    }

    Range with(Range other) {
        return with(other.low).with(other.high);
    }

    /** Grows by the margin at each end, but not past the bounds. */
    Range widened(double margin, Bounds bounds) {
        return with(Math.max(low - margin, bounds.low())).with(Math.min(high + margin, bounds.high()));
    }
}
