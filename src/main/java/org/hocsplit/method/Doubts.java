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

    /** The share of the mass that the corrector may move without comment. */
    private static final double NOTABLE_MASS = 0.05;

    private final Problem problem;
    private final Warnings warnings;

    Doubts(Problem problem, Warnings warnings) {
        this.problem = problem;
        this.warnings = warnings;
    }

    /** What can be said before the run, of the choices that the case makes itself. */
    void foresee(Method method, double dt, Traits traits, Forcing forcing) {
        if (new Amplification(problem, method, traits.rates()).unstable(dt)) {
            warnings.add(
                    "step",
                    () -> "the step " + Words.number(dt) + " looks unstable for "
                            + method.integrator().label() + Words.pace(method, dt, traits.rates()) + "; "
                            + Words.stepOptions(problem, Rules.stableStep(problem, method, traits.rates()))
                            + " is stable");
        }
        if (method.integrator() != Integrator.BDF2 && traits.sideDiffusion() * dt > Rules.SPLITTING_AT_SIDES) {
            warnings.add(
                    "splitting",
                    () -> method.integrator().label() + " splits diffusion from transport, which is inaccurate at"
                            + " this case's active sides (diffusion number "
                            + Words.number(traits.sideDiffusion() * dt) + "); use --integrator bdf2");
        }
        if (dt / method.substeps() > 8 * forcing.longestStep()) {
            warnings.add(
                    "forcing",
                    () -> "the step " + Words.number(dt) + " is too long to follow how the formulas change with t;"
                            + " use " + Words.stepOptions(problem, forcing.longestStep()));
        }
    }

    /** What the solution shows at any time after the start. It has covered {@code seen}, and held {@code amount}. */
    void observe(Method method, Traits traits, Vitals now, Range seen, double amount) {
        boolean sharp = now.maxBend() > SHARP * seen.span() && !Watch.flat(seen);
        double outgrown =
                traits.confined() ? 1 : Math.max(1, seen.span() / traits.range().span());
        if (sharp && method.tvb() == null && traits.frontPeclet() * outgrown > 2 * Rules.UNRESOLVED_PECLET) {
            warnings.add(
                    "front",
                    () -> "the grid does not resolve a nonlinear front, which may then oscillate or move at the"
                            + " wrong speed; use --limiter tvb" + (method.order() == 6 ? " --order 4" : "")
                            + ", or a larger --n");
        } else if (sharp && now.rmsBend() > Watch.NOISE * now.deviation()) {
            warnings.add(
                    "resolution",
                    () -> "much of the solution varies from one node to the next, so the grid does not resolve it;"
                            + " use a larger --n" + (method.tvb() == null ? ", or --limiter tvb" : ""));
        }
        if (now.ledger().moved() > NOTABLE_MASS * amount && !Watch.flat(seen)) {
            warnings.add(
                    "corrector",
                    () -> "the corrector has moved over " + Math.round(100 * NOTABLE_MASS) + "% of the mass to keep"
                            + " the bounds, which can misplace fronts; use " + correctorMend(method)
                            + ", and check that the equation keeps to its bounds");
        }
    }

    private static String correctorMend(Method method) {
        if (method.scheme() != Scheme.BP_LOCAL) {
            return "--scheme bp-local";
        }
        return method.tvb() == null ? "--limiter tvb or a larger --n" : "a larger --n";
    }

    /** What only the whole run shows. */
    void conclude(Method method, Schedule schedule, Vitals now, Range seen, Precision precision) {
        double diffusionNumber = Rates.diffusion(problem) * schedule.dt();
        boolean damped = method.integrator() == Integrator.BDF2 && !problem.twoDimensional();
        double covered = Math.sqrt(diffusionNumber * (double) schedule.step());
        if (!damped
                && (double) schedule.step() < 2 * covered
                && now.maxBend() > 0.01 * seen.span()
                && !Watch.flat(seen)) {
            double duration = problem.endTime() - problem.startTime();
            warnings.add(
                    "ringing",
                    () -> "at diffusion number " + Words.number(diffusionNumber) + ", "
                            + method.integrator().label() + " leaves short waves that should have died out; use "
                            + Words.stepOptions(problem, duration / (12 * covered)));
        }
        // Each step may lose an increment below round-off, and each solve magnifies it by the diffusion number.
        double roundOff = precision.roundOff() * seen.magnitude() * Math.max((double) schedule.step(), diffusionNumber);
        if (precision == Precision.SINGLE && roundOff > 0.01 * seen.span()) {
            warnings.add(
                    "precision",
                    () -> "round-off in single precision may reach " + Words.number(roundOff)
                            + ", and the solution varies by " + Words.number(seen.span())
                            + "; use --precision double");
        }
    }
}
