package org.hocsplit.study.bench;

import java.util.Arrays;

/**
 * Work per second over several turns.
 *
 * @param spread the fastest turn less the slowest, over the median
 */
public record Rate(double median, double spread) {
    static Rate of(double[] turns) {
        double[] sorted = turns.clone();
        Arrays.sort(sorted);
        double median = (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
        return new Rate(median, (sorted[sorted.length - 1] - sorted[0]) / median);
    }
}
