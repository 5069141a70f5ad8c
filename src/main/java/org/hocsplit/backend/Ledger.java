package org.hocsplit.backend;

/**
 * The mass account that a backend keeps as it steps. Restoring one, with the fields, continues a run bit for bit.
 *
 * @param expectedMass the initial mass plus all that the source and the sides have brought
 * @param expectedMassError the rounding error of that sum, still to be added to it
 * @param lastGain what they brought in the last step
 * @param peakMass the largest integral of |u| that the corrector has seen: the scale of the account's round-off
 * @param shift the corrector's last shift, from which the next search starts
 * @param shiftChange how far that was from the shift before
 * @param moved the sum over all corrections of the integral of |clip(v + s) - v|
 * @param infeasible whether the expected mass has ever been more than round-off outside what the bounds can hold
 */
public record Ledger(
        double expectedMass,
        double expectedMassError,
        double lastGain,
        double peakMass,
        double shift,
        double shiftChange,
        double moved,
        boolean infeasible) {
    /** The account at the start of a run. */
    public static Ledger opening(double mass) {
        return new Ledger(mass, 0, 0, 0, 0, 0, 0, false);
    }
}
