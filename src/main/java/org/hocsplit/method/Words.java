package org.hocsplit.method;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;
import org.hocsplit.problem.Problem;

/** Figures as messages give them. */
final class Words {
    private Words() {}

    /** Three significant digits at most. */
    static String number(double value) {
        return rounded(value, 3, RoundingMode.HALF_EVEN);
    }

    /** Six significant digits at most, as a run may start long after 0. */
    static String time(double value) {
        return "t = " + rounded(value, 6, RoundingMode.HALF_EVEN);
    }

    /** The options that select a step no longer than dt. */
    static String stepOptions(Problem problem, double dt) {
        long steps = Schedule.stepsFor(problem.endTime() - problem.startTime(), dt);
        return "--steps " + steps + " (or --dt " + rounded(dt, 3, RoundingMode.DOWN) + ")";
    }

    /** What makes a step hard, in brackets: its CFL number, and the source's rate if that matters. */
    static String pace(Method method, double dt, Rates rates) {
        double substep = dt / method.substeps();
        double stiffness = substep * rates.decay();
        return " (CFL " + number(substep * rates.crossing())
                + (stiffness > 0.1 ? ", step times source rate " + number(stiffness) : "") + ")";
    }

    private static String rounded(double value, int digits, RoundingMode mode) {
        if (!Double.isFinite(value)) {
            return Double.isNaN(value) ? "NaN" : value > 0 ? "inf" : "-inf";
        }
        BigDecimal figure =
                BigDecimal.valueOf(value).round(new MathContext(digits, mode)).stripTrailingZeros();
        boolean plain = Math.abs(value) >= 1 && Math.abs(value) < 1e7;
        return plain ? figure.toPlainString() : figure.toString().toLowerCase(Locale.ROOT);
    }
}
