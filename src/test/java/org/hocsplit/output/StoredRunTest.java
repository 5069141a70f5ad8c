package org.hocsplit.output;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.hocsplit.cli.Outcome;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Every release must resume what the first one wrote. If this fails, mend the reader and not the stored folder. */
class StoredRunTest {
    private static final Path STORED = Path.of("test-data/run-v1");

    @TempDir
    Path folder;

    @Test
    void aVersionOneRunGoesOnAsIfItHadNeverStopped() throws IOException {
        Path resumed = Files.createDirectory(folder.resolve("resumed"));
        for (String name : List.of("checkpoint.bin", "solution.nc", "diagnostics.csv")) {
            Files.copy(STORED.resolve(name), resumed.resolve(name));
        }
        assertEquals(2, Ncdump.values(resumed, "time").length);
        Outcome.of("resume", resumed, "--until", 0.5).assertFails(0, "warning: the corrector has moved");
        Path fresh = folder.resolve("fresh");
        Outcome.of("run", STORED.resolve("front.toml"), "--device", "cpu", "--frames", 2, "--out", fresh)
                .assertDone();
        assertArrayEquals(Ncdump.values(fresh, "time"), Ncdump.values(resumed, "time"), 1e-15);
        assertArrayEquals(Ncdump.values(fresh, "u"), Ncdump.values(resumed, "u"), 1e-11);
    }
}
