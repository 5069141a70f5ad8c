package org.hocsplit.method;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The solution's measurements after a step: one row of the diagnostics.
 *
 * @param massDefect mass gained since the start that neither the source nor the sides explain
 * @param errors null unless the case has an exact solution
 * @param integrals the case's own diagnostics, in its order
 */
public record Sample(
        long step,
        double time,
        double min,
        double max,
        double mass,
        double massDefect,
        @Nullable Errors errors,
        Map<String, Double> integrals) {
    /** The distance from the exact solution. */
    public record Errors(double linf, double l2) {}
}
