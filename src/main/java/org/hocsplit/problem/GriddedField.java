package org.hocsplit.problem;

import java.nio.file.Path;

/** Data from {@code [fields]}, interpolated to the problem's nodes. Frames are read when asked for. */
public interface GriddedField {
    /** The file it comes from. */
    Path file();

    /** The frames' times, ascending and covering the run; empty if the data does not change. */
    double[] times();

    /** Reads one frame, row by row with x fastest. Data that does not change has frame 0 alone. */
    double[] frame(int index);
}
