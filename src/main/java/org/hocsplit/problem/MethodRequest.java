package org.hocsplit.problem;

import org.jspecify.annotations.Nullable;

/** The {@code [method]} keys other than {@code n}. Null means not stated, and so to be chosen. */
public record MethodRequest(
        @Nullable StepRequest step,
        @Nullable Integer substeps,
        @Nullable Scheme scheme,
        @Nullable Integrator integrator,
        @Nullable Integer order,
        @Nullable Limiter limiter,
        @Nullable Double tvbConstant,
        @Nullable Double tvbSpeed,
        @Nullable Boolean cutoff) {
    /** Nothing stated. */
    public static final MethodRequest NONE = new MethodRequest(null, null, null, null, null, null, null, null, null);
}
