package org.hocsplit.example;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class PulseTest {
    /** The peak is 1/√(1 + 400γt), which is one half at t = 0.9375: the next frame is at t = 1. */
    @Test
    void theExampleRunsAndIsTheOneInTheManual() throws IOException {
        PrintStream out = System.out;
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        System.setOut(new PrintStream(printed, true, UTF_8));
        try {
            Pulse.main(new String[] {"cpu"});
        } finally {
            System.setOut(out);
        }
        assertEquals("below half at t = 1.0", printed.toString(UTF_8).strip());
        String source = Files.readString(Path.of("src/test/java/org/hocsplit/example/Pulse.java"));
        assertTrue(Files.readString(Path.of("docs/api.md")).contains(source.substring(source.indexOf("import"))));
    }
}
