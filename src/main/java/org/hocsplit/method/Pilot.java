package org.hocsplit.method;

import java.util.Arrays;
import java.util.List;
import org.hocsplit.backend.Device;
import org.hocsplit.formula.Expr;
import org.hocsplit.formula.Expr.Variable;
import org.hocsplit.problem.Axis;
import org.hocsplit.problem.InitialField;
import org.hocsplit.problem.Problem;

/**
 * Finds how many steps make the error in time no larger than the error in space, from whole runs on a coarse grid:
 * halving the step shows the one, and halving the grid the other. It runs on the CPU path, so that the plan does not
 * depend on the device.
 */
final class Pilot {
    /** No error need be smaller than this share of the solution's variation. */
    private static final double FLOOR = 1e-5;

    /** Runs that differ by more than this share are too far from the limit to show how the error falls. */
    private static final double GROSS = 0.1;

    /** The times at which runs are compared, in sixteenths of the run: uneven, so that no period hides an error. */
    private static final int[] CHECKPOINTS = {3, 7, 11, 16};

    private static final int PARTS = 16;
    private static final int SMOOTHING_PASSES = 3;

    /** Node-steps that a pilot may always spend. */
    private static final double FREE_WORK = 2e7;

    private static final List<List<Expr>> PROBES = List.of(List.of(Variable.U));

    private final Problem problem;
    private final Problem coarse;
    private final Device host;
    private final Method method;

    Pilot(Problem problem, Device host, Method method) {
        this.host = host;
        this.problem = problem;
        this.method = method;
        int side = (int) Math.max(32, Math.min(96, Math.sqrt((double) problem.nodes()) / 8));
        coarse = CoarseProblem.of(problem, side, 256, problem.method());
    }

    /** At least {@code planned}. It stays so if the pilot would cost too much, or fails on its coarse grid. */
    long steps(long planned, Forcing forcing, Traits traits) {
        double budget = Math.max(FREE_WORK, 0.2 * (double) planned * (double) problem.nodes());
        long steps = firstSteps(forcing, traits);
        if (3.0 * (double) steps * (double) coarse.nodes() > budget) {
            return planned;
        }
        try (Engine engine = new Engine(coarse, host, method, PROBES)) {
            return Math.max(planned, search(engine, steps, planned, budget));
        }
    }

    /** Halves the step until the differences between runs show how the error falls, and extrapolates from there. */
    private long search(Engine engine, long firstSteps, long planned, double budget) {
        double[][] last = run(engine, coarse, firstSteps);
        double variation = variation(last);
        double[] tolerances = tolerances(last, firstSteps, variation);
        double lastExcess = 0;
        for (long steps = firstSteps; ; steps *= 2) {
            double[][] next = run(engine, coarse, 2 * steps);
            double excess = 0;
            boolean gross = false;
            for (int k = 1; k < next.length; k++) {
                double difference = distance(smoothed(last[k]), smoothed(next[k]));
                excess = Math.max(excess, difference / tolerances[k]);
                gross |= difference > GROSS * variation;
            }
            // Until two halvings show the order, take it to be 2.
            double gain = lastExcess == 0 ? 4 : Math.max(4, Math.min(16, lastExcess / excess));
            double order = StrictMath.log(gain) / StrictMath.log(2);
            double needed = (double) steps * StrictMath.pow(excess * gain / (gain - 1), 1 / order);
            if (!(needed > 1.1 * (double) planned)) {
                return lastExcess == 0 ? planned : steps / 2;
            }
            if (lastExcess > 0 && !gross && excess > lastExcess / 1.5) {
                // A small difference that does not fall is the grid's own noise, which shorter steps only damp less.
                return planned;
            }
            if ((lastExcess > 0 && !gross) || 7.0 * (double) steps * (double) coarse.nodes() > budget) {
                return (long) Math.ceil(needed);
            }
            last = next;
            lastExcess = excess;
        }
    }

    /** What the rules ask for on the coarse grid, which keeps the problem's wave speeds. */
    private long firstSteps(Forcing forcing, Traits traits) {
        Rates fine = traits.rates();
        double crossing = Math.min(
                fine.speedX() / coarse.x().spacing()
                        + fine.speedY() / coarse.y().spacing(),
                fine.crossing() * Math.max(ratio(coarse.x(), problem.x()), ratio(coarse.y(), problem.y())));
        Rates rates = new Rates(fine.speedX(), fine.speedY(), crossing, fine.decay(), fine.growth());
        double dt = new Rules(coarse, forcing, traits.with(rates)).step(method).value();
        return PARTS * Schedule.stepsFor(problem.endTime() - problem.startTime(), PARTS * dt);
    }

    /** The ratio of cell counts. The absent y axis of a 1D problem follows x. */
    private double ratio(Axis few, Axis many) {
        return many.flat() ? ratio(coarse.x(), problem.x()) : (double) few.cells() / many.cells();
    }

    /** The error in space at each checkpoint, as estimated for the problem's own grid. */
    private double[] tolerances(double[][] fields, long steps, double variation) {
        Problem half = CoarseProblem.halved(coarse);
        double[][] rough;
        try (Engine engine = new Engine(half, host, method, PROBES)) {
            rough = run(engine, half, steps);
        }

        double refinement = Math.min(ratio(coarse.x(), problem.x()), ratio(coarse.y(), problem.y()));
        boolean periodic = problem.x().periodic() && problem.y().periodic();
        double order = method.tvb() != null ? 2 : periodic ? 4 : 3;
        double[] tolerances = new double[fields.length];
        for (int k = 1; k < fields.length; k++) {
            double gap = distance(rough[k], everyOtherNode(fields[k], half));
            // Halving the grid gains its full order only once the solution is resolved.
            double onCoarse = gap * Math.min(1, StrictMath.pow(0.5, order) + 5 * gap / variation);
            double onFine = onCoarse * StrictMath.pow(refinement, order);
            tolerances[k] = Math.max(FLOOR * variation, Double.isFinite(onFine) ? onFine : 0);
        }
        return tolerances;
    }

    /** The field at the start and at each checkpoint. */
    private static double[][] run(Engine engine, Problem grid, long steps) {
        double dt = (grid.endTime() - grid.startTime()) / (double) steps;
        double[][] fields = new double[CHECKPOINTS.length + 1][];
        fields[0] = InitialField.of(grid);
        engine.begin(fields[0]);
        long step = 0;
        for (int k = 0; k < CHECKPOINTS.length; k++) {
            for (; step < steps / PARTS * CHECKPOINTS[k]; step++) {
                engine.step(grid.startTime() + (double) step * dt, dt, step == 0 ? 0 : dt);
            }
            fields[k + 1] = engine.solution();
        }
        return fields;
    }

    /** Without the shortest waves. The grid gets those wrong at any step, and a long step does well to damp them. */
    private double[] smoothed(double[] field) {
        Axis x = coarse.x();
        Axis y = coarse.y();
        int width = x.nodes();
        double[] values = field;
        for (int pass = 0; pass < 2 * SMOOTHING_PASSES; pass++) {
            double[] next = new double[values.length];
            for (int node = 0; node < next.length; node++) {
                int i = node % width;
                int j = node / width;
                double beside = pass % 2 == 0
                        ? values[j * width + x.fold(i - 1)] + values[j * width + x.fold(i + 1)]
                        : values[y.fold(j - 1) * width + i] + values[y.fold(j + 1) * width + i];
                next[node] = values[node] / 2 + beside / 4;
            }
            values = next;
        }
        return values;
    }

    private double[] everyOtherNode(double[] field, Problem half) {
        int width = half.x().nodes();
        double[] values = new double[Math.toIntExact(half.nodes())];
        for (int node = 0; node < values.length; node++) {
            values[node] = field[2 * (node / width) * coarse.x().nodes() + 2 * (node % width)];
        }
        return values;
    }

    /** The largest mean distance of a field from the mean of them all, and no less than round-off makes. */
    private static double variation(double[][] fields) {
        double sum = 0;
        for (double[] field : fields) {
            for (double value : field) {
                sum += value;
            }
        }
        double[] mean = new double[fields[0].length];
        Arrays.fill(mean, sum / fields.length / mean.length);
        double largest = 1e-6 * Math.abs(mean[0]);
        for (double[] field : fields) {
            largest = Math.max(largest, distance(field, mean));
        }
        return largest;
    }

    /** The mean absolute difference, in which a front counts for no more than its width. */
    private static double distance(double[] a, double[] b) {
        double sum = 0;
        for (int node = 0; node < a.length; node++) {
            sum += Math.abs(a[node] - b[node]);
        }
        return sum / a.length;
    }
}
