package org.hocsplit.method;

import static org.hocsplit.formula.Expr.call;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.hocsplit.backend.Ledger;
import org.hocsplit.backend.Precision;
import org.hocsplit.backend.Reading;
import org.hocsplit.formula.Algebra;
import org.hocsplit.formula.Expr;
import org.hocsplit.formula.Expr.Constant;
import org.hocsplit.formula.Expr.Variable;
import org.hocsplit.formula.Op;
import org.hocsplit.problem.Axis;
import org.hocsplit.problem.Integrator;
import org.hocsplit.problem.Problem;

/** What is measured during a run, in two passes over the field: one for the watch, one for the case's diagnostics. */
final class Probes {
    private static final int WATCH = 0;
    private static final int DIAGNOSTICS = 1;

    private final Problem problem;
    private final double centre;
    private final double area;
    private final List<Expr> watch = new ArrayList<>();
    private final List<Expr> diagnostics = new ArrayList<>();
    private final Expr layerBend;
    private final Expr sideBend;
    private final List<Expr> rateFormulas;

    /**
     * The state of the solution, as far as the watch needs it. A node's bend is |δx²u| + |δy²u|, undivided.
     *
     * @param amount the mass above the least value or missing below the greatest, whichever is less
     * @param deviation the root mean square distance from the mean
     * @param jumps how many jumps over the whole range, along every line, would give the mean bend
     * @param extent how many nodes with the largest bend would give the mean bend
     * @param layerBend the largest bend next to a wall or a pinned side, if those may have thin layers
     * @param sideBend the largest bend next to any side, if splitting or echoes may err there
     */
    record Vitals(
            Range range,
            double mass,
            double amount,
            double deviation,
            double meanBend,
            double rmsBend,
            double maxBend,
            double jumps,
            double extent,
            double layerBend,
            double sideBend,
            Rates rates,
            Ledger ledger) {
        /** The mass gained that neither the source nor the sides explain. */
        double defect() {
            return mass - ledger.expectedMass() - ledger.expectedMassError();
        }

        /** Whether most of the energy is in waves shorter than about five cells. */
        boolean noisy() {
            return rmsBend > 1.5 * deviation;
        }
    }

    Probes(Problem problem, Outline outline, Precision precision) {
        this.problem = problem;
        Traits traits = outline.traits();
        Range range = traits.range();
        centre = range.at(0.5);
        area = area(problem);
        Expr bend = call(Op.ABS, Variable.BEND_X);
        if (problem.twoDimensional()) {
            bend = call(Op.ADD, bend, call(Op.ABS, Variable.BEND_Y));
        }
        watch.addAll(
                List.of(Variable.U, square(call(Op.SUBTRACT, Variable.U, new Constant(centre))), bend, square(bend)));

        boolean splits = outline.method().integrator() != Integrator.BDF2 && traits.sideDiffusion() > 0;
        layerBend = bendNextTo(edge -> edge.blocks() && traits.layerPeclet() > 2);
        sideBend = bendNextTo(edge -> splits || traits.echoes());
        double gap = Math.max(range.span() / 512, 1000 * precision.roundOff() * range.magnitude());
        Expr speedX = call(Op.ABS, slope(problem.equation().fluxX(), gap));
        Expr speedY = call(Op.ABS, slope(problem.equation().fluxY(), gap));
        Expr crossing = call(
                Op.ADD,
                call(Op.MULTIPLY, speedX, new Constant(1 / problem.x().spacing())),
                call(Op.MULTIPLY, speedY, new Constant(1 / problem.y().spacing())));
        rateFormulas = Stream.of(
                        speedX, speedY, crossing, slope(problem.equation().source(), gap))
                .map(Algebra::simplify)
                .toList();
        Stream.concat(Stream.of(layerBend, sideBend), rateFormulas.stream())
                .filter(probe -> !(probe instanceof Constant) && !watch.contains(probe))
                .forEachOrdered(watch::add);

        Expr exact = problem.equation().exact();
        if (exact != null) {
            diagnostics.add(square(call(Op.SUBTRACT, Variable.U, exact)));
        }
        diagnostics.addAll(problem.diagnostics().values());
    }

    static double area(Problem problem) {
        return (problem.x().end() - problem.x().start())
                * (problem.y().end() - problem.y().start());
    }

    private static Expr square(Expr formula) {
        return call(Op.POWER, formula, new Constant(2));
    }

    /** The bend across the given sides, at the nodes next to them. */
    private Expr bendNextTo(Predicate<Lattice.Edge> wanted) {
        Expr largest = Constant.ZERO;
        for (Lattice.Edge edge : Lattice.edges(problem, 1)) {
            Axis axis = edge.acrossX() ? problem.x() : problem.y();
            Expr place = new Constant(axis.coordinate(edge.outward() < 0 ? 1 : axis.cells() - 1));
            Expr distance = call(Op.ABS, call(Op.SUBTRACT, edge.acrossX() ? Variable.X : Variable.Y, place));
            Expr near = call(Op.LESS, distance, new Constant(axis.spacing() / 2));
            Expr bend = call(Op.ABS, edge.acrossX() ? Variable.BEND_X : Variable.BEND_Y);
            largest = wanted.test(edge) ? call(Op.MAX, largest, call(Op.MULTIPLY, near, bend)) : largest;
        }
        return largest;
    }

    /** ∂/∂u. Of a nonlinear formula it is a secant inside the bounds, which stays finite where a derivative may not. */
    private Expr slope(Expr formula, double gap) {
        if (!Survey.nonlinear(formula)) {
            return Algebra.derivative(formula, Variable.U);
        }
        double high = problem.equation().bounds().high();
        Expr from = Double.isFinite(high) ? call(Op.MIN, Variable.U, new Constant(high - gap)) : Variable.U;
        Expr rise = call(
                Op.SUBTRACT,
                Algebra.substitute(formula, Variable.U, call(Op.ADD, from, new Constant(gap))),
                Algebra.substitute(formula, Variable.U, from));
        return call(Op.MULTIPLY, rise, new Constant(1 / gap));
    }

    List<List<Expr>> groups() {
        return diagnostics.isEmpty() ? List.of(watch) : List.of(watch, diagnostics);
    }

    Vitals vitals(Engine engine, double time) {
        List<Reading> readings = engine.measure(WATCH, time);
        Reading u = readings.get(0);
        double mean = u.integral() / area;
        double variance = readings.get(1).integral() / area - (mean - centre) * (mean - centre);
        List<Range> rates =
                rateFormulas.stream().map(rate -> extremes(rate, readings)).toList();
        double meanBend = readings.get(2).integral() / area;
        double perJump = 2
                * (u.max() - u.min())
                * (1.0 / problem.x().cells()
                        + (problem.twoDimensional() ? 1.0 / problem.y().cells() : 0));
        return new Vitals(
                new Range(u.min(), u.max()),
                u.integral(),
                area * Math.min(mean - u.min(), u.max() - mean),
                Math.sqrt(Math.max(0, variance)),
                meanBend,
                Math.sqrt(readings.get(3).integral() / area),
                readings.get(2).max(),
                meanBend / perJump,
                (double) problem.nodes() * meanBend / readings.get(2).max(),
                extremes(layerBend, readings).high(),
                extremes(sideBend, readings).high(),
                new Rates(
                        rates.get(0).high(),
                        rates.get(1).high(),
                        rates.get(2).high(),
                        Math.abs(rates.get(3).low()),
                        rates.get(3).high()),
                engine.ledger());
    }

    private Range extremes(Expr probe, List<Reading> readings) {
        Range zero = new Range(0, 0);
        if (probe instanceof Constant constant) {
            return zero.with(constant.value());
        }
        Reading reading = readings.get(watch.indexOf(probe));
        return zero.with(reading.min()).with(reading.max());
    }

    /** A row of diagnostics. Where a formula is not finite, neither is its entry. */
    Sample sample(Engine engine, long step, double time, Vitals vitals) {
        List<Reading> readings = diagnostics.isEmpty() ? List.of() : engine.measure(DIAGNOSTICS, time);
        int next = 0;
        Sample.Errors errors = null;
        if (problem.equation().exact() != null) {
            Reading squared = readings.get(next++);
            double largest = Double.isFinite(squared.integral()) ? squared.max() : squared.integral();
            errors = new Sample.Errors(Math.sqrt(largest), Math.sqrt(squared.integral()));
        }
        Map<String, Double> integrals = new LinkedHashMap<>();
        for (String name : problem.diagnostics().keySet()) {
            integrals.put(name, readings.get(next++).integral());
        }

        return new Sample(
                step,
                time,
                vitals.range().low(),
                vitals.range().high(),
                vitals.mass(),
                vitals.defect(),
                errors,
                Collections.unmodifiableMap(integrals));
    }
}
