package org.hocsplit.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConvergeCommandTest {
    @Test
    void gridsAreMeasuredAgainstTheExactSolution() {
        String table = converge("burgers-1d --set gamma=2e-3 --scheme hoc --n 90,180 --steps 2700,10800 --no-output")
                .assertDone()
                .out();
        // The paper's Table 2.
        assertTrue(table.matches("(?s).*180 +10800 +2\\.257\\de-04 +3\\.63 +3\\.74\\d\\de-05 +4\\.47 .*"), table);
    }

    @Test
    void stepsAreMeasuredAgainstTheNextRunAndPlotted(@TempDir Path folder) throws IOException {
        String line = "fokker-planck --until 0.5 --n 503 --steps 100,200,400 --json --out";
        JsonObject report = converge(line, folder).assertDone().json().getAsJsonObject();
        assertEquals("next", report.get("against").getAsString());
        JsonArray runs = report.getAsJsonArray("runs");
        // The paper's Table 4.
        assertEquals(2.7156e-7, runs.get(1).getAsJsonObject().get("error_linf").getAsDouble(), 3e-10);
        assertEquals(2, runs.get(1).getAsJsonObject().get("order_linf").getAsDouble(), 0.01);
        assertTrue(runs.get(2).getAsJsonObject().get("error_linf").isJsonNull());
        assertNotNull(ImageIO.read(folder.resolve("convergence.png").toFile()));
        converge(line, folder).assertFails(2, "already holds", "--overwrite");
        converge(line, folder, "--overwrite").assertDone();
    }

    @Test
    void listsThatCannotGiveAnOrderAreRefused() {
        converge("burgers-2d --n 60").assertFails(2, "at least two");
        converge("burgers-2d --n 120,60").assertFails(2, "rising order");
        converge("burgers-2d --steps 100,100").assertFails(2, "rising order");
        converge("burgers-2d --n 30,60,120 --steps 10,20").assertFails(2, "3 grids", "2 counts");
        converge("burgers-2d --n 30,,60").assertFails(2, "--n");
        converge("fokker-planck --n 60,90").assertFails(2, "90 is not a multiple of 60");
    }

    private static Outcome converge(String line, Object... more) {
        return Outcome.of(Stream.concat(Stream.of(("converge --device cpu " + line).split(" ")), Stream.of(more))
                .toArray());
    }
}
