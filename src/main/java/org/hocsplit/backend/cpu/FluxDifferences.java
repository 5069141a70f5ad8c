package org.hocsplit.backend.cpu;

/**
 * The right sides of the transport solves: F[i+½] - F[i-½] for the face fluxes F, doubled at an end node, whose cell
 * is half as wide. Each worker has its own, with its scratch space.
 */
interface FluxDifferences {
    /** What the values written must still be multiplied by. */
    double scale();

    /** The differences along one piece, whose ghosts are filled. */
    void alongX(double[] u, int piece, double[] out);

    /** The differences across the rows of one band, into {@code out} from its row 0. */
    void alongY(double[][] u, int band, double[][] out);
}
