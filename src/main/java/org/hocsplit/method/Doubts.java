package org.hocsplit.method;

import org.hocsplit.backend.Precision;
import org.hocsplit.method.Probes.Vitals;
import org.hocsplit.problem.Integrator;
import org.hocsplit.problem.Problem;
import org.hocsplit.problem.Scheme;

/** The grounds for warning that an answer may be wrong. Each warning names the option that mends it. */
final class Doubts {
    /** A bend of this share of the range is a feature about one cell wide. */
    private static final double SHARP = 0.15;

    /** The rules take the limiter a little before a front without it is in doubt. */
    private static final double DOUBTFUL_PECLET = 1.3 * Rules.UNRESOLVED_PECLET;

    /** The share of the mass that clipping may move without comment. Under bp-mc, the shift moves as much again. */
    private static final double NOTABLE_MASS = 0.002;

    /** The same under bp-local, where it moves only what is left of overshoots after their neighbours are full. */
    private static final double NOTABLE_REMAINDER = 0.02;

    private final Problem problem;
    private final Method method;
    private final Traits traits;
    private final Schedule schedule;
    private final Warnings warnings;

    Doubts(Problem problem, Outline outline) {
        this.problem = problem;
        method = outline.method();
        traits = outline.traits();
        schedule = outline.schedule();
        warnings = outline.warnings();
    }

    /** What can be said before the run, of the choices that the case makes itself. */
    void foresee(Forcing forcing) {
        double dt = schedule.longest();

        if (new Amplification(problem, method, traits.rates()).unstable(dt, traits.jumps())) {
            warnings.add(
                    "step",
                    "the step " + Words.number(dt) + " looks unstable for "
                            + method.integrator().label()
                            + Words.pace(method, dt, traits.rates()) + "; "
                            + Words.stepOptions(problem, Rules.stableStep(problem, method, traits.rates()))
                            + " is stable");
        }

        if (traits.echoes()
                && method.tvb() != null
                && problem.method().limiter() == null
                && traits.frontPeclet() == 0) {
            warnings.add(
                    "echo",
                    "the flow enters through an \"outflow\" side, which only the limiter makes safe, and that flattens"
                            + " peaks; give that side a value");
        }
        if (dt / method.substeps() > 6 * forcing.longestStep()) {
            warnings.add(
                    "forcing",
                    "the step " + Words.number(dt) + " is too long to follow how the formulas change with t; use "
                            + Words.stepOptions(problem, forcing.longestStep()));
        }
    }

    /** What the solution shows at any time after the start. The history includes the present. */
    void observe(History history, Vitals now, Precision precision) {
        if (!history.seen().flat()) {
            doubtFronts(history, now);
            doubtSides(history.seen().span(), now);
            if (schedule.finished()) {
                doubtCorrector(history, now, precision);
                doubtResolution(history, now);
                doubtDamping(history.seen().span(), now);
            }
        }
        if (schedule.finished() && precision == Precision.SINGLE) {
            doubtPrecision(history.seen(), precision);
        }
    }

    private void doubtFronts(History history, Vitals now) {
        // Overshoots do not steepen a front, but a solution that has truly grown does.
        Range values = traits.confined() ? history.first() : history.seen();
        double peclet = traits.frontPeclet()
                * Math.max(1, values.span() / traits.range().span());
        boolean sharp = now.maxBend() > SHARP * history.seen().span()
                && (traits.jumps() || now.maxBend() > 1.5 * history.firstMaxBend());
        if (sharp && method.tvb() == null && peclet > DOUBTFUL_PECLET) {
            warnings.add(
                    "front",
                    "the grid does not resolve a nonlinear front, which may then oscillate or move at the wrong speed;"
                            + " use --limiter tvb" + (method.order() == 6 ? " --order 4" : "") + ", or a larger --n");
        }
    }

    /** A side that the solution never stirs does no harm. */
    private void doubtSides(double span, Vitals now) {
        double number = traits.sideDiffusion() * schedule.dt();
        if (method.integrator() != Integrator.BDF2
                && number > Rules.SPLITTING_AT_SIDES
                && now.sideBend() * Math.max(1, number) > 1e-5 * span) {
            warnings.add(
                    "splitting",
                    "the splitting in " + method.integrator().label() + " is inaccurate at this case's active sides"
                            + " (diffusion number " + Words.number(number) + "); use --integrator bdf2");
        }
        double cells = Math.max(problem.x().cells(), problem.y().cells());
        if (traits.echoes() && method.tvb() == null && now.sideBend() * cells * cells > 10 * span) {
            warnings.add(
                    "echo",
                    "the flow enters through an \"outflow\" side, where what leaves elsewhere can come back in; give"
                            + " that side a value, or use --limiter tvb");
        }
    }

    private void doubtCorrector(History history, Vitals now, Precision precision) {
        boolean local = method.scheme() == Scheme.BP_LOCAL;
        double notable = local ? NOTABLE_REMAINDER : method.scheme() == Scheme.BP ? NOTABLE_MASS : 2 * NOTABLE_MASS;
        double roundOff = (double) schedule.step()
                * precision.massTolerance()
                * now.ledger().peakMass();
        if (now.ledger().moved() > notable * history.amount() + roundOff) {
            String finer = method.tvb() == null ? "--limiter tvb or a larger --n" : "a larger --n";
            warnings.add(
                    "corrector",
                    "the corrector has moved over " + Words.number(100 * notable) + "% of the mass to keep the bounds,"
                            + " which can misplace fronts; use " + (local ? finer : "--scheme bp-local")
                            + ", and check that the equation itself keeps to the bounds");
        }
    }

    private void doubtResolution(History history, Vitals end) {
        double span = history.seen().span();
        String orLimiter = method.tvb() == null ? " or --limiter tvb" : "";
        if (end.layerBend() > 2 * SHARP * span) {
            warnings.add(
                    "layer",
                    "the flow runs against a side and builds a layer thinner than a cell, so the values near that side"
                            + " are not reliable; use a larger --n" + orLimiter
                            + ", or make the side \"outflow\" if the flow should leave there");
        } else if ((end.noisy() && end.maxBend() > SHARP * span) || history.ragged(end, problem)) {
            warnings.add(
                    "resolution",
                    "much of the solution varies from one node to the next, so the grid does not resolve it; use a"
                            + " larger --n" + orLimiter);
        }
    }

    private void doubtDamping(double span, Vitals end) {
        double needed = Rules.diffusionSteps(problem, method);
        boolean damps = method.integrator() == Integrator.BDF2 && !problem.twoDimensional();
        if (!damps && (double) schedule.step() < needed / 4 && end.maxBend() > 0.01 * span) {
            warnings.add(
                    "ringing",
                    "at diffusion number " + Words.number(Rates.diffusion(problem) * schedule.dt()) + ", "
                            + method.integrator().label() + " leaves short waves that should have died out; use "
                            + Words.stepOptions(problem, (problem.endTime() - problem.startTime()) / needed));
        }
    }

    /** Each step may lose an increment below round-off, and each solve magnifies it by the diffusion number. */
    private void doubtPrecision(Range seen, Precision precision) {
        double magnified = Math.max((double) schedule.step(), Rates.diffusion(problem) * schedule.dt());
        double roundOff = precision.roundOff() * seen.magnitude() * magnified;
        if (roundOff > 0.01 * seen.span()) {
            warnings.add(
                    "precision",
                    "round-off in single precision may reach " + Words.number(roundOff)
                            + ", and the solution varies by " + Words.number(seen.span()) + "; use --precision double");
        }
    }
}
