package org.hocsplit.problem;

/** A time step as the user states it. */
public sealed interface StepRequest {
    /** This many equal steps over the interval that is run. */
    record Steps(long count) implements StepRequest {}

    /** Steps of this length, or just under it where it does not divide the interval. */
    record Length(double dt) implements StepRequest {}

    /** Substeps at this CFL number. */
    record Cfl(double number) implements StepRequest {}
}
