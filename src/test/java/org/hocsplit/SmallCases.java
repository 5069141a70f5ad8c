package org.hocsplit;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Cases that run in a moment, and ways to compare their output folders. */
public final class SmallCases {
    /** A wave that is carried and damped, on a grid that is neither square nor periodic along y. */
    public static final String WAVE = """
            description = "A wave, from Zürich"
            [parameters]
            gamma = 0.01
            wave = "1 + exp(-5*pi^2*gamma*t) * sin(2*pi*(x - t)) * cos(pi*y)"
            [domain]
            x = [0, 1]
            y = [0, 1]
            t = [0, 0.5]
            [equation]
            flux_x = "u"
            diffusion = "gamma"
            initial = "wave"
            exact = "wave"
            bounds = [0, 2]
            [boundary]
            bottom = "wall"
            top = "wall"
            [diagnostics]
            "=twice, \\"u\\"" = "2*u"
            [method]
            n = [24, 11]
            steps = 40
            scheme = "bp-mc"
            integrator = "rk4"
            """;

    public static final RunOptions ON_CPU = RunOptions.DEFAULT.with("device", "cpu");

    private SmallCases() {}

    /** The exact solution of {@link #WAVE}. */
    public static double wave(double x, double y, double t) {
        return 1 + Math.exp(-0.05 * Math.PI * Math.PI * t) * Math.sin(2 * Math.PI * (x - t)) * Math.cos(Math.PI * y);
    }

    /** An observer that cancels the run at the first chance after this time. */
    public static ProgressObserver cancelAt(double time) {
        return new ProgressObserver() {
            @Override
            public void progressed(Run run, double share) {
                if (run.time() >= time) {
                    run.cancel();
                }
            }
        };
    }

    public static void assertSameResults(Path expected, Path actual) throws IOException {
        for (String name : List.of("solution.nc", "diagnostics.csv")) {
            assertArrayEquals(
                    Files.readAllBytes(expected.resolve(name)), Files.readAllBytes(actual.resolve(name)), name);
        }
    }

    /** Every file's bytes, by name. */
    public static Map<String, String> contents(Path folder) throws IOException {
        Map<String, String> contents = new TreeMap<>();
        try (Stream<Path> files = Files.list(folder)) {
            for (Path file : files.toList()) {
                contents.put(file.getFileName().toString(), HexFormat.of().formatHex(Files.readAllBytes(file)));
            }
        }
        return contents;
    }
}
