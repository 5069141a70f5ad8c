package org.hocsplit.method;

import static org.hocsplit.HocsplitException.Kind.RUN_FAILED;

import org.hocsplit.backend.Precision;
import org.hocsplit.method.Probes.Vitals;
import org.hocsplit.problem.Bounds;
import org.hocsplit.problem.Problem;

/**
 * Stops a run that has gone wrong. The corrector keeps even noise bounded and conservative, and sound runs oscillate
 * at fronts, so neither the field nor the analysis can tell alone: a run is unstable when its step amplifies short
 * waves and the field shows that they have grown.
 */
final class Watch {
    /** A field whose bend is this many times its deviation has most of its energy in waves under six cells long. */
    static final double NOISE = 1.5;

    private final Problem problem;
    private final Doubts doubts;

    /** The first field's bends, against which later ones have grown or not. */
    private double firstMeanBend;

    private double firstRmsBend;

    /** The largest that the run has shown while it was sound. */
    private Rates rates = Rates.NONE;

    private Range seen = Range.EMPTY;
    private double amount;

    Watch(Problem problem, Doubts doubts) {
        this.problem = problem;
        this.doubts = doubts;
    }

    Watch(Problem problem, Doubts doubts, Notebook saved) {
        this(problem, doubts);
        firstMeanBend = saved.number("watch.first_mean_bend");
        firstRmsBend = saved.number("watch.first_rms_bend");
        rates = saved.rates("watch");
        seen = saved.range("watch");
        amount = saved.number("watch.amount");
    }

    void save(Notebook notebook) {
        notebook.put("watch.first_mean_bend", firstMeanBend)
                .put("watch.first_rms_bend", firstRmsBend)
                .put("watch", rates)
                .put("watch", seen)
                .put("watch.amount", amount);
    }

    /** Whether a range is no wider than round-off could make it. */
    static boolean flat(Range range) {
        return range.span() <= 1e-9 * range.magnitude();
    }

    /** The values that the solution has taken so far. */
    Range seen() {
        return seen;
    }

    void begin(Vitals first) {
        firstMeanBend = first.meanBend();
        firstRmsBend = first.rmsBend();
        remember(first);
    }

    /** Throws if the run cannot go on, and otherwise adds any warnings. */
    void check(Method method, Traits traits, Schedule schedule, Vitals now, Precision precision) {
        String when = " by " + Words.time(schedule.time()) + " (step " + schedule.step() + ")";
        boolean finite = Double.isFinite(now.mass());
        boolean infeasible = now.ledger().infeasible();
        String symptom = finite ? symptom(traits, now) : "the solution is no longer finite";
        if (infeasible || !symptom.isEmpty()) {
            Rates worst = rates.max(traits.rates());
            double elapsed = schedule.time() - problem.startTime();
            if (new Amplification(problem, method, worst).logGrowth(schedule.dt(), elapsed) > 3 && !symptom.isEmpty()) {
                throw RUN_FAILED.because("the run went unstable" + when + ": " + symptom + ". The step "
                        + Words.number(schedule.dt()) + " is too long for "
                        + method.integrator().label() + Words.pace(method, schedule.dt(), worst) + "; "
                        + Words.stepOptions(problem, Rules.stableStep(problem, method, worst)) + " is stable");
            }
        }
        if (!finite) {
            throw RUN_FAILED.because("the solution became NaN or infinite" + when + ". Check that the flux, the"
                    + " source and the side values are finite for u from " + Words.number(seen.low()) + " to "
                    + Words.number(seen.high()) + " and a little beyond, and that the solution does not blow up"
                    + (method.tvb() == null && traits.frontPeclet() > Rules.UNRESOLVED_PECLET
                            ? "; at a sharp front, use --limiter tvb"
                            : ""));
        }
        if (infeasible) {
            throw RUN_FAILED.because(overfull(now, when));
        }
        if (traits.confined()
                && now.range().span() > 10 * seen.with(traits.range()).span()) {
            throw RUN_FAILED.because("the run went unstable" + when + ": the solution has left the range of its data,"
                    + " which this equation cannot do; use --limiter tvb, or a larger --n");
        }
        if (symptom.isEmpty()) {
            remember(now);
        }
        doubts.observe(method, traits, now, seen.with(now.range()), amount);
        if (schedule.finished()) {
            doubts.conclude(method, schedule, now, seen.with(now.range()), precision);
        }
    }

    private void remember(Vitals sound) {
        rates = rates.max(sound.rates());
        seen = seen.with(sound.range());
        amount = Math.max(amount, sound.amount());
    }

    /** What the field shows of instability; empty if nothing. */
    private String symptom(Traits traits, Vitals now) {
        double span = now.range().span();
        if (flat(now.range()) || now.maxBend() < 0.3 * span) {
            return "";
        }
        boolean noisy = now.rmsBend() > NOISE * now.deviation() && now.rmsBend() > 2 * firstRmsBend;
        boolean ragged = now.meanBend() > 3 * Math.max(firstMeanBend, frontBend());
        return noisy || ragged ? "oscillations from node to node have swamped the solution" : "";
    }

    /** The mean bend of a field that jumps over its whole range twice along every line. */
    private double frontBend() {
        double crossings = 1.0 / problem.x().cells()
                + (problem.twoDimensional() ? 1.0 / problem.y().cells() : 0);
        return 4 * crossings * seen.span();
    }

    private String overfull(Vitals now, String when) {
        Bounds bounds = problem.equation().bounds();
        boolean above = Math.abs(now.range().low() - bounds.high())
                < Math.abs(now.range().high() - bounds.low());
        boolean open = problem.x().open() || problem.y().open();
        String cause = problem.equation().source().isZero()
                ? "the sides have"
                : open ? "the source and the sides have" : "the source has";
        return "the bounds cannot hold the mass" + when + ": " + cause
                + (above
                        ? " brought in more than fits under the upper bound " + Words.number(bounds.high())
                        : " taken out more than there was above the lower bound " + Words.number(bounds.low()))
                + ". Widen the bounds, or change the equation so that it keeps to them";
    }
}
