package org.hocsplit.problem.data;

import java.math.BigDecimal;
import java.math.MathContext;

/** Numbers as messages show them. */
public final class Figures {
    private static final MathContext DIGITS = new MathContext(12);

    private Figures() {}

    /** The number as a user could type it, without the noise of its last bits. */
    public static String of(double value) {
        if (!Double.isFinite(value)) {
            return Double.isNaN(value) ? "NaN" : value > 0 ? "inf" : "-inf";
        }
        BigDecimal rounded = new BigDecimal(value, DIGITS).stripTrailingZeros();
        return Math.abs(value) < 1e15 && Math.abs(value) >= 1e-6
                ? rounded.toPlainString()
                : rounded.toString().replace('E', 'e');
    }

    public static String interval(double start, double end) {
        return "[" + of(start) + ", " + of(end) + "]";
    }
}
