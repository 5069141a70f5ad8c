package org.hocsplit.output;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.hocsplit.formula.Expr;
import org.hocsplit.method.Sample;
import org.hocsplit.output.picture.Pictures;
import org.hocsplit.output.picture.Snapshot;
import org.hocsplit.problem.NodeFormula;
import org.hocsplit.problem.Problem;
import org.jspecify.annotations.Nullable;

/** A run's pictures. They are drawn from its files, so they cover the whole of a run that was resumed. */
final class Gallery {
    private interface Drawing {
        void writeTo(Path file) throws IOException;
    }

    private final Problem problem;
    private final SolutionFile solution;
    private final DiagnosticsFile diagnostics;
    private final @Nullable NodeFormula exact;

    Gallery(Problem problem, SolutionFile solution, DiagnosticsFile diagnostics) {
        this.problem = problem;
        this.solution = solution;
        this.diagnostics = diagnostics;
        Expr formula = problem.equation().exact();
        exact = formula == null || problem.twoDimensional() ? null : NodeFormula.of(problem, formula);
    }

    /** Draws what it can, and returns a warning for each cause of failure. */
    List<String> drawInto(RunFolder folder) {
        String title = problem.source().name();
        int frames = solution.mark().frames();
        Map<String, Drawing> drawings = new LinkedHashMap<>();
        drawings.put(
                RunFolder.FINAL_PICTURE,
                file -> Pictures.field(file, title, problem.x(), problem.y(), snapshot(frames - 1)));
        drawings.put(RunFolder.HISTORY_PICTURE, file -> Pictures.history(file, title, diagnostics.samples(problem)));
        drawings.put(RunFolder.ANIMATION, file -> {
            List<Sample> samples = diagnostics.samples(problem);
            double low = samples.stream().mapToDouble(Sample::min).min().orElse(0);
            double high = samples.stream().mapToDouble(Sample::max).max().orElse(0);
            Pictures.animation(file, title, problem.x(), problem.y(), low, high, frames, this::snapshot);
        });
        Map<String, List<String>> failed = new LinkedHashMap<>();
        drawings.forEach((name, drawing) -> {
            try {
                drawing.writeTo(folder.file(name));
            } catch (IOException | RuntimeException | OutOfMemoryError e) {
                // A picture from before the run was extended would pass for this one.
                Disk.discard(folder.file(name));
                String reason = e instanceof IOException io ? Disk.reason(io) : e.toString();
                failed.computeIfAbsent(reason, key -> new ArrayList<>()).add(name);
            }
        });
        return failed.entrySet().stream()
                .map(failure -> "could not draw " + String.join(", ", failure.getValue()) + ": " + failure.getKey())
                .toList();
    }

    private Snapshot snapshot(int frame) {
        double time = solution.time(frame);
        return new Snapshot(time, solution.field(frame), exact == null ? null : exact.onGrid(time));
    }
}
