package org.hocsplit.method;

import java.util.function.Predicate;
import org.hocsplit.HocsplitException;
import org.hocsplit.backend.Device;
import org.hocsplit.problem.Axis;
import org.hocsplit.problem.Limiter;
import org.hocsplit.problem.MethodRequest;
import org.hocsplit.problem.Problem;

/**
 * A look ahead on a coarse grid, for what the formulas do not tell: the values that the solution takes, and whether it
 * turns sharp. It runs on the CPU path, so that the plan does not depend on the device.
 */
final class Scout {
    private static final long WORK = 20_000_000;
    private static final int STEPS_BETWEEN_LOOKS = 4;

    /** Bends as shares of the range: smooth below the first, and too sharp to judge above the second. */
    private static final double SMOOTH = 0.1;

    private static final double JAGGED = 0.7;

    /** A bend that grows by this factor comes from steepening, and not from the coarse grid alone. */
    private static final double STEEPENED = 1.5;

    private static final double LAYER = 0.2;
    private static final double QUIET = 1e-6;

    private Range range = Range.EMPTY;
    private boolean fronts;
    private boolean layers;
    private boolean stirred;

    /** Without the limiter, sharp features show as oscillations. With it, the range is free of them. */
    Scout(Problem problem, Device host, Limiter limiter, Predicate<Scout> seenEnough) {
        MethodRequest request = new MethodRequest(null, null, null, null, 4, limiter, null, null, null);
        Problem coarse = CoarseProblem.of(problem, 96, 512, request);
        Outline outline = new Planner(coarse, host, 0).unaided();
        try (Simulation run = Simulation.start(coarse, host, outline)) {
            double[] field = run.field();
            takeIn(field);
            double scale = outline.traits().range().span();
            double firstBend = largestBend(coarse, field);
            while (run.time() < coarse.endTime() && !seenEnough.test(this)) {
                if (run.step() * coarse.nodes() > WORK) {
                    fronts = true;
                    stirred = true;
                    return;
                }
                run.advance(STEPS_BETWEEN_LOOKS);
                field = run.field();
                takeIn(field);
                double span = Math.max(scale, range.span());
                double tolerated = Math.min(JAGGED * span, Math.max(SMOOTH * span, STEEPENED * firstBend));
                fronts |= largestBend(coarse, field) > tolerated;
                layers |= sideBend(coarse, field, Lattice.Edge::blocks) > LAYER * span;
                stirred |= sideBend(coarse, field, edge -> true) > QUIET * span;
            }
        } catch (HocsplitException failure) {
            // The real run may fare better on its finer grid; if not, it will say why. What failed has no range.
            range = Range.EMPTY;
            fronts = true;
            layers = true;
            stirred = true;
        }
    }

    Range range() {
        return range;
    }

    boolean fronts() {
        return fronts;
    }

    /** Whether the solution drops within a cell at a wall or a pinned side. */
    boolean layers() {
        return layers;
    }

    /** Whether the solution is ever other than flat at a side that is not periodic. */
    boolean stirred() {
        return stirred;
    }

    private void takeIn(double[] field) {
        for (double value : field) {
            range = range.with(value);
        }
    }

    private static double largestBend(Problem problem, double[] u) {
        Axis x = problem.x();
        Axis y = problem.y();
        int width = x.nodes();
        double largest = 0;
        for (int j = y.periodic() ? 0 : 1; j < y.cells(); j++) {
            int below = y.fold(j - 1) * width;
            int above = y.fold(j + 1) * width;
            for (int i = x.periodic() ? 0 : 1; i < x.cells(); i++) {
                double twice = 2 * u[j * width + i];
                double alongX = u[j * width + x.fold(i - 1)] + u[j * width + x.fold(i + 1)] - twice;
                largest = Math.max(largest, Math.max(Math.abs(alongX), Math.abs(u[below + i] + u[above + i] - twice)));
            }
        }
        return largest;
    }

    /** The largest bend next to the given sides. */
    private static double sideBend(Problem problem, double[] u, Predicate<Lattice.Edge> wanted) {
        int width = problem.x().nodes();
        double largest = 0;
        for (Lattice.Edge edge : Lattice.edges(problem, Integer.MAX_VALUE)) {
            int inward = -edge.outward() * (edge.acrossX() ? 1 : width);
            for (int point = 0; point < edge.nodes().size() && wanted.test(edge); point++) {
                int node = edge.nodes().row(point) * width + edge.nodes().column(point);
                largest = Math.max(largest, Math.abs(u[node] - 2 * u[node + inward] + u[node + 2 * inward]));
            }
        }
        return largest;
    }
}
