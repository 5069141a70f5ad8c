package org.hocsplit.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.List;
import org.hocsplit.study.PaperSeries;
import org.junit.jupiter.api.Test;
import org.tomlj.Toml;

class VerifyCommandTest {
    private static final String TABLE_4 = """
            [[series]]
            table = 4
            case = "fokker-planck"
            options = { until = "0.5" }
            n = [503, 503, 503]
            steps = [100, 200, 400]
            quick = 1
            """;

    @Test
    void theQuickRowsCoverEveryTableAndPass() {
        List<JsonObject> figures = Outcome.of("verify", "--device", "cpu", "--json")
                .assertDone()
                .json()
                .getAsJsonObject()
                .getAsJsonArray("figures")
                .asList()
                .stream()
                .map(JsonElement::getAsJsonObject)
                .toList();
        assertEquals(
                List.of(1, 2, 3, 4, 5, 6),
                figures.stream().map(f -> f.get("table").getAsInt()).distinct().toList());
        for (JsonObject figure : figures) {
            if (figure.get("verdict").getAsString().equals("match")) {
                assertEquals(
                        1,
                        figure.get("ours").getAsDouble() / figure.get("paper").getAsDouble(),
                        1e-3);
            } else {
                assertEquals("known-difference", figure.get("verdict").getAsString());
                assertTrue(figure.get("reason").getAsString().length() > 20);
            }
        }
    }

    @Test
    void aFigureOffByTwoThousandthsFails() {
        String second = "linf = [1.0858e-6, 2.7210e-7]";
        verify(second).assertDone();
        Outcome full = verify(second, "--full");
        assertEquals(1, full.status());
        assertTrue(full.out().contains("MISS") && full.out().contains("1 missed"), full.out());
    }

    @Test
    void aKnownDifferenceIsShownWithItsReasonAndCanStillFail() {
        String known = "linf = [1.0e-6, 2.5e-7]\n[[series.known]]\nnorm = 'linf'\nreason = 'a misprint'\nwithin = ";
        String shown = verify(known + "0.1").assertDone().out();
        assertTrue(shown.contains("known difference [1]") && shown.contains("[1] a misprint"), shown);
        assertEquals(1, verify(known + "0.05").status());
    }

    @Test
    void singlePrecisionIsRefused() {
        Outcome.of("verify", "--precision", "single").assertFails(2, "compare");
    }

    private static Outcome verify(String figures, String... options) {
        Command command = new VerifyCommand(() -> PaperSeries.of(Toml.parse(TABLE_4 + figures)));
        Object[] line =
                ("verify --device cpu " + String.join(" ", options)).strip().split(" ");
        return Outcome.of(List.of(command), terminal -> {}, line);
    }
}
