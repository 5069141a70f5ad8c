package org.hocsplit.packaging;

import java.nio.file.Path;
import org.hocsplit.Case;
import org.hocsplit.ProgressObserver;
import org.hocsplit.Run;
import org.hocsplit.RunOptions;

/**
 * The program that {@code packaging/check} builds as a separate project. It reads NetCDF-4 and writes an output folder,
 * so that it needs every library that a dependent should get.
 */
public final class Dependent {
    private static final String CASE = """
            [fields]
            vx = { file = '%s', variable = "vx" }
            [domain]
            x = [0, 1]
            y = [0, 1]
            t = [0, 0.01]
            [equation]
            initial = "erfc(sin(2*pi*x))"
            flux_x = "vx*u"
            [method]
            n = 48
            """;

    private Dependent() {}

    /** Takes the path of {@code vortex.nc}, and the output folder. */
    public static void main(String[] args) {
        RunOptions options = RunOptions.DEFAULT.withOutput(Path.of(args[1]));
        try (Run run = Run.start(Case.of("dependent", CASE.formatted(args[0])), options, ProgressObserver.NONE)) {
            run.solve();
            System.out.println(run.summary());
        }
    }
}
