package org.hocsplit.backend.cpu;

/** Scratch rows for a stencil that moves up a band: row j lasts until row j + size is written. */
final class Ring {
    private final double[][] rows;

    Ring(int size, int pitch) {
        rows = new double[size][pitch];
    }

    double[] row(int j) {
        return rows[Math.floorMod(j, rows.length)];
    }
}
