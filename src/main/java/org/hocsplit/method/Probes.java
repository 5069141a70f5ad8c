package org.hocsplit.method;

import static org.hocsplit.formula.Expr.call;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.hocsplit.backend.Ledger;
import org.hocsplit.backend.Precision;
import org.hocsplit.backend.Reading;
import org.hocsplit.formula.Algebra;
import org.hocsplit.formula.Expr;
import org.hocsplit.formula.Expr.Constant;
import org.hocsplit.formula.Expr.Variable;
import org.hocsplit.formula.Op;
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
    private final List<Expr> rateFormulas;

    /**
     * The state of the solution, as far as the watch needs it. A node's bend is |δx²u| + |δy²u|, undivided.
     *
     * @param amount the mass above the least value or missing below the greatest, whichever is less
     * @param deviation the root mean square distance from the mean
     */
    record Vitals(
            Range range,
            double mass,
            double amount,
            double deviation,
            double meanBend,
            double rmsBend,
            double maxBend,
            Rates rates,
            Ledger ledger) {}

    /** The range is the one that u is expected to cover. */
    Probes(Problem problem, Range range, Precision precision) {
        this.problem = problem;
        centre = range.at(0.5);
        area = (problem.x().end() - problem.x().start())
                * (problem.y().end() - problem.y().start());
        Expr bend = call(Op.ABS, Variable.BEND_X);
        if (problem.twoDimensional()) {
            bend = call(Op.ADD, bend, call(Op.ABS, Variable.BEND_Y));
        }
        watch.addAll(
                List.of(Variable.U, square(call(Op.SUBTRACT, Variable.U, new Constant(centre))), bend, square(bend)));

        double gap = Math.max(range.span() / 512, 1000 * precision.roundOff() * range.magnitude());
        Expr speedX = call(Op.ABS, slope(problem.equation().fluxX(), gap));
        Expr speedY = call(Op.ABS, slope(problem.equation().fluxY(), gap));
        Expr crossing = call(
                Op.ADD,
                call(Op.MULTIPLY, speedX, new Constant(1 / problem.x().spacing())),
                call(Op.MULTIPLY, speedY, new Constant(1 / problem.y().spacing())));
        rateFormulas = List.of(
                        speedX, speedY, crossing, slope(problem.equation().source(), gap))
                .stream()
                .map(Algebra::simplify)
                .toList();
        rateFormulas.stream().filter(rate -> !(rate instanceof Constant)).forEach(watch::add);

        Expr exact = problem.equation().exact();
        if (exact != null) {
            diagnostics.add(square(call(Op.SUBTRACT, Variable.U, exact)));
        }
        diagnostics.addAll(problem.diagnostics().values());
    }

    private static Expr square(Expr formula) {
        return call(Op.POWER, formula, new Constant(2));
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
        return new Vitals(
                new Range(u.min(), u.max()),
                u.integral(),
                area * Math.min(mean - u.min(), u.max() - mean),
                Math.sqrt(Math.max(0, variance)),
                readings.get(2).integral() / area,
                Math.sqrt(readings.get(3).integral() / area),
                readings.get(2).max(),
                new Rates(
                        rates.get(0).high(),
                        rates.get(1).high(),
                        rates.get(2).high(),
                        Math.abs(rates.get(3).low()),
                        rates.get(3).high()),
                engine.ledger());
    }

    private Range extremes(Expr rate, List<Reading> readings) {
        Range zero = new Range(0, 0);
        if (rate instanceof Constant constant) {
            return zero.with(constant.value());
        }
        Reading reading = readings.get(watch.indexOf(rate));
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
        Ledger ledger = vitals.ledger();
        return new Sample(
                step,
                time,
                vitals.range().low(),
                vitals.range().high(),
                vitals.mass(),
                vitals.mass() - ledger.expectedMass() - ledger.expectedMassError(),
                errors,
                Collections.unmodifiableMap(integrals));
    }
}
