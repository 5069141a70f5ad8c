package org.hocsplit.method;

import org.hocsplit.method.Probes.Vitals;
import org.hocsplit.problem.Problem;

/**
 * What the measurements of a run have shown so far.
 *
 * @param first the range of the initial field, whose mass and bends follow
 * @param seen the values that the solution has taken
 * @param amount the mass in play: the largest {@link Vitals#amount}, or change of mass
 * @param rates the largest while the field was free of noise
 */
record History(
        Range first,
        double firstMass,
        double firstMeanBend,
        double firstRmsBend,
        double firstMaxBend,
        Range seen,
        double amount,
        Rates rates) {

    static final History NONE = new History(Range.EMPTY, 0, 0, 0, 0, Range.EMPTY, 0, Rates.NONE);

    static History opening(Vitals start) {
        return new History(
                start.range(),
                start.mass(),
                start.meanBend(),
                start.rmsBend(),
                start.maxBend(),
                start.range(),
                start.amount(),
                start.rates());
    }

    static History read(Notebook saved) {
        return new History(
                saved.range("history.first"),
                saved.number("history.first_mass"),
                saved.number("history.first_mean_bend"),
                saved.number("history.first_rms_bend"),
                saved.number("history.first_max_bend"),
                saved.range("history.seen"),
                saved.number("history.amount"),
                saved.rates("history"));
    }

    void save(Notebook notebook) {
        notebook.put("history.first", first)
                .put("history.first_mass", firstMass)
                .put("history.first_mean_bend", firstMeanBend)
                .put("history.first_rms_bend", firstRmsBend)
                .put("history.first_max_bend", firstMaxBend)
                .put("history.seen", seen)
                .put("history.amount", amount)
                .put("history", rates);
    }

    History with(Vitals now, Problem problem) {
        return new History(
                first,
                firstMass,
                firstMeanBend,
                firstRmsBend,
                firstMaxBend,
                seen.with(now.range()),
                amountWith(now),
                swampedBy(now, problem) ? rates : rates.max(now.rates()));
    }

    boolean heldByCorrector(Vitals now) {
        return now.ledger().moved() > 0.25 * amountWith(now) && now.extent() > 12;
    }

    private double amountWith(Vitals now) {
        return Math.max(amount, Math.max(now.amount(), Math.abs(now.mass() - firstMass)));
    }

    /**
     * Whether large oscillations have grown from node to node: they hold most of the field's energy, or cover more
     * nodes than a few fronts would, or keep the corrector moving much of the mass.
     */
    boolean swampedBy(Vitals now, Problem problem) {
        boolean noisy = now.noisy() && now.rmsBend() > 1.25 * firstRmsBend;
        boolean hidden = heldByCorrector(now) && now.rmsBend() > 10 * firstRmsBend;
        return ragged(now, problem) || (jagged(now) && now.extent() > 12 && (noisy || hidden));
    }

    /** Whether large oscillations cover more nodes than they did, and than a few fronts would. */
    boolean ragged(Vitals now, Problem problem) {
        // A nonlinear flux makes new fronts of its own, with ripples behind them.
        double allowance = Survey.nonlinearFlux(problem) ? 2 : 1;
        return jagged(now) && now.jumps() > 3 * allowance && now.meanBend() > 1.6 * allowance * firstMeanBend;
    }

    /** The ripples that a pulse leaves behind may be all there is, and still be too small to matter. */
    private boolean jagged(Vitals now) {
        return !now.range().flat() && now.maxBend() > Math.max(0.3 * now.range().span(), 0.05 * seen.span());
    }
}
