package org.hocsplit.backend.opencl;

import java.util.ArrayList;
import java.util.List;
import org.hocsplit.backend.Precision;
import org.hocsplit.backend.Tridiagonal;

/**
 * One level of parallel cyclic reduction: d -= k (d[-s] + d[+s]). The matrix that it acts on decays by {@code decay}
 * per stride, and the one it leaves by the square of that.
 */
record Reduction(double decay) {
    /** The levels that change a result in this precision, for strides 1, 2, 4 and on. */
    static List<Reduction> levels(Tridiagonal matrix, Precision precision) {
        List<Reduction> levels = new ArrayList<>();
        for (Reduction level = first(matrix); Math.abs(level.decay) > precision.roundOff() / 2; level = level.next()) {
            levels.add(level);
        }
        return levels;
    }

    static Reduction first(Tridiagonal matrix) {
        return new Reduction(matrix.decay());
    }

    Reduction next() {
        return new Reduction(decay * decay);
    }

    double k() {
        return -decay / (1 + decay * decay);
    }

    /** What makes this level leave a constant unchanged. */
    double scale() {
        return 1 / (1 - 2 * k());
    }

    /** What makes the two sweeps leave a constant unchanged, if they take the place of this and all later levels. */
    double sweepScale() {
        return (1 - decay) * (1 - decay);
    }
}
