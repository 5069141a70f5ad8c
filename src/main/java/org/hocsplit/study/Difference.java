package org.hocsplit.study;

import org.hocsplit.problem.Axis;

/**
 * How far one solution lies from another, at the nodes of the first.
 *
 * @param linf the largest difference; NaN if any is
 * @param column where along x it is
 * @param row where along y
 * @param scale the largest |u| of the second solution at those nodes
 */
public record Difference(double linf, double l2, int column, int row, double scale) {
    /** The second's grid must be the first's, or a whole number of times finer along each axis. */
    public static Difference between(Solution coarse, Solution fine) {
        Axis x = coarse.problem().x();
        Axis y = coarse.problem().y();
        int strideX = fine.problem().x().cells() / x.cells();
        int strideY =
                fine.problem().y().cells() / y.cells() * fine.problem().x().nodes();
        double linf = 0;
        double squares = 0;
        double scale = 0;
        int worst = 0;
        for (int j = 0, node = 0; j < y.nodes(); j++) {
            for (int i = 0; i < x.nodes(); i++, node++) {
                double other = fine.field()[j * strideY + i * strideX];
                double gap = Math.abs(coarse.field()[node] - other);
                // This ordering puts NaN above every number.
                if (Double.compare(gap, linf) > 0) {
                    linf = gap;
                    worst = node;
                }
                squares += x.weight(i) * y.weight(j) * gap * gap;
                scale = Math.max(scale, Math.abs(other));
            }
        }
        return new Difference(linf, Math.sqrt(squares), worst % x.nodes(), worst / x.nodes(), scale);
    }
}
