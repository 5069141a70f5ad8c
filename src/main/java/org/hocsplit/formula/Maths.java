package org.hocsplit.formula;

import org.apache.commons.numbers.gamma.Erf;
import org.apache.commons.numbers.gamma.Erfc;

/** The functions that generated Java calls and {@link Math} does not have by that name. */
public final class Maths {
    private Maths() {}

    public static double erf(double x) {
        return Erf.value(x);
    }

    public static double erfc(double x) {
        return Erfc.value(x);
    }

    /** -1, 0 or 1, and NaN for NaN. */
    public static double sign(double x) {
        return Math.signum(x);
    }
}
