package org.hocsplit.cli;

import static org.hocsplit.HocsplitException.Kind.BAD_INPUT;
import static org.hocsplit.cli.Arguments.flag;
import static org.hocsplit.cli.Table.format;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.commons.cli.Option;
import org.hocsplit.backend.Device;
import org.hocsplit.backend.Precision;
import org.hocsplit.device.DeviceChooser;
import org.hocsplit.device.DeviceRequest;
import org.hocsplit.problem.Problem;
import org.hocsplit.study.Figure;
import org.hocsplit.study.Figure.Known;
import org.hocsplit.study.Figure.Verdict;
import org.hocsplit.study.PaperSeries;
import org.jspecify.annotations.Nullable;

/** {@code verify}. */
final class VerifyCommand implements Command {
    private final Supplier<List<PaperSeries>> paper;

    VerifyCommand() {
        this(() -> PaperSeries.all());
    }

    VerifyCommand(Supplier<List<PaperSeries>> paper) {
        this.paper = paper;
    }

    @Override
    public Usage usage() {
        return new Usage("verify", "", "recompute the paper's tables and check them", "verify --device cpu");
    }

    @Override
    public List<Option> options() {
        List<Option> options = new ArrayList<>();
        options.add(flag("full", "every row, not only those that take about a minute in all"));
        options.addAll(DeviceOptions.declared());
        return options;
    }

    @Override
    public Report run(Arguments arguments, Terminal terminal) {
        DeviceRequest request = DeviceOptions.request(arguments);
        if (request.precision() != Precision.DOUBLE) {
            throw BAD_INPUT.because("--precision single: the paper's errors go down to 4e-9, far below what single"
                    + " precision resolves; to check it, use: hocsplit compare CASE --precision single");
        }
        Device device = DeviceChooser.choose(request, terminal::note);
        boolean full = arguments.has("full");
        StudyRuns runs = new StudyRuns(terminal);
        List<Figure> figures = new ArrayList<>();
        for (PaperSeries series : paper.get()) {
            figures.addAll(
                    series.recompute(full, problem -> runs.solveQuietly(label(series, problem), problem, device)));
        }
        boolean passed = count(figures, Verdict.MISS) == 0;
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("device", device.id());
        json.put("kernels", device.kernels());
        json.put("full", full);
        json.put("passed", passed);
        json.put("figures", figures.stream().map(VerifyCommand::json).toList());
        return Report.checked(passed, json, text(figures, device, full));
    }

    private static String label(PaperSeries series, Problem problem) {
        return "table " + series.table() + ", N = " + problem.x().cells();
    }

    private static Map<String, @Nullable Object> json(Figure figure) {
        Map<String, @Nullable Object> json = new LinkedHashMap<>();
        json.put("table", figure.table());
        json.put("case", figure.run().problem().source().name());
        json.put("setting", figure.setting());
        json.put("n", StudyRuns.cells(figure.run().problem()));
        json.put("steps", figure.run().plan().steps());
        json.put("norm", figure.norm().key());
        json.put("paper", figure.paper());
        json.put("ours", figure.ours());
        json.put("relative_difference", figure.difference());
        json.put("verdict", figure.verdict().label());
        json.put("reason", figure.known().map(Known::reason).orElse(null));
        return json;
    }

    private static String text(List<Figure> figures, Device device, boolean full) {
        List<String> reasons = figures.stream()
                .flatMap(figure -> figure.known().stream())
                .map(Known::reason)
                .distinct()
                .toList();
        Table table = Table.headed(
                "table", "case", "setting", "norm", "N", "steps", "paper", "ours", "difference", "verdict");
        for (Figure figure : figures) {
            table.row(
                    figure.table(),
                    figure.run().problem().source().name(),
                    figure.setting(),
                    figure.norm().title(),
                    figure.run().problem().x().cells(),
                    figure.run().plan().steps(),
                    format("%.4e", figure.paper()),
                    format("%.4e", figure.ours()),
                    format("%+.3f%%", 100 * figure.difference()),
                    verdict(figure, reasons));
        }
        StringBuilder text = new StringBuilder(table + "\n");
        for (int k = 0; k < reasons.size(); k++) {
            text.append("[" + (k + 1) + "] " + reasons.get(k) + "\n");
        }
        long misses = count(figures, Verdict.MISS);
        return text + (reasons.isEmpty() ? "" : "\n") + (misses == 0 ? "Passed" : "FAILED") + " on "
                + StudyRuns.describe(device) + ": " + count(figures, Verdict.MATCH) + " within "
                + format("%.1f%%", 100 * Figure.TOLERANCE) + " of the paper, "
                + count(figures, Verdict.KNOWN_DIFFERENCE) + " known to differ, " + misses + " missed."
                + (full ? "" : " --full adds the other rows.") + "\n";
    }

    private static String verdict(Figure figure, List<String> reasons) {
        return switch (figure.verdict()) {
            case MATCH -> "match";
            case MISS -> "MISS";
            case KNOWN_DIFFERENCE ->
                "known difference ["
                        + (reasons.indexOf(figure.known().orElseThrow().reason()) + 1) + "]";
        };
    }

    private static long count(List<Figure> figures, Verdict verdict) {
        return figures.stream().filter(figure -> figure.verdict() == verdict).count();
    }
}
