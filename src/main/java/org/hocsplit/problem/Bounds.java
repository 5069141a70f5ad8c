package org.hocsplit.problem;

/** The range that the solution must keep to. Either end may be infinite. */
public record Bounds(double low, double high) {
    /** No bounds. */
    public static final Bounds NONE = new Bounds(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

    /** Whether there is anything to clip to. */
    public boolean any() {
        return Double.isFinite(low) || Double.isFinite(high);
    }
}
