package org.hocsplit.backend;

/**
 * A backend's batched tridiagonal solve on its own, for timing and testing. It holds one field, row by row with x
 * fastest. Calls run in order, but only {@link #read} and {@link #finish} wait.
 */
public interface LineSolver extends AutoCloseable {
    void write(double[] values);

    void read(double[] values);

    /** Replaces each row by the solution with that row as the right side. */
    void solveAlongX(Tridiagonal matrix);

    /** Replaces each column by the solution with that column as the right side. */
    void solveAlongY(Tridiagonal matrix);

    /** Copies the field to a second one: the yardstick for the solves. */
    void copy();

    /** Waits until the device is idle. */
    void finish();

    /** Frees all that the solver holds. */
    @Override
    void close();
}
