package org.hocsplit.backend.cpu;

import org.hocsplit.backend.Ledger;

/** The {@link Ledger} as it changes during a run. */
final class Account {
    private double expectedMass;
    private double expectedMassError;
    private double lastGain;
    private double peakMass;
    private double shift;
    private double shiftChange;
    private double moved;
    private boolean infeasible;
    private double booked;

    void book(double mass) {
        booked += mass;
    }

    /** Adds the step's gain by Knuth's two-sum, so that round-off does not build up over millions of steps. */
    void settle(double carry) {
        lastGain = carry * lastGain + booked;
        booked = 0;
        double sum = expectedMass + lastGain;
        double gainAdded = sum - expectedMass;
        expectedMassError += (expectedMass - (sum - gainAdded)) + (lastGain - gainAdded);
        expectedMass = sum;
    }

    double target() {
        return expectedMass + expectedMassError;
    }

    double shift() {
        return shift;
    }

    double shiftChange() {
        return shiftChange;
    }

    /** Records an integral of |u|, and returns the largest so far. */
    double peakWith(double absoluteMass) {
        peakMass = Math.max(peakMass, absoluteMass);
        return peakMass;
    }

    void recordCorrection(double newShift, double massMoved) {
        shiftChange = newShift - shift;
        shift = newShift;
        moved += massMoved;
    }

    void markInfeasible() {
        infeasible = true;
    }

    Ledger read() {
        return new Ledger(expectedMass, expectedMassError, lastGain, peakMass, shift, shiftChange, moved, infeasible);
    }

    void restore(Ledger ledger) {
        expectedMass = ledger.expectedMass();
        expectedMassError = ledger.expectedMassError();
        lastGain = ledger.lastGain();
        peakMass = ledger.peakMass();
        shift = ledger.shift();
        shiftChange = ledger.shiftChange();
        moved = ledger.moved();
        infeasible = ledger.infeasible();
        booked = 0;
    }
}
