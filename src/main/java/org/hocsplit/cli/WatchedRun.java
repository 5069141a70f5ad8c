package org.hocsplit.cli;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import org.hocsplit.ProgressObserver;
import org.hocsplit.Run;
import org.hocsplit.RunOptions;
import org.hocsplit.output.RunFolder;
import org.jspecify.annotations.Nullable;

/** A run in front of the user, for {@code run} and {@code resume}: its notes, progress bar, Ctrl-C and summary. */
final class WatchedRun implements ProgressObserver {
    private final Terminal terminal;
    private final Progress progress;

    private WatchedRun(Terminal terminal, Progress progress) {
        this.terminal = terminal;
        this.progress = progress;
    }

    static RunOptions options(Map<String, String> given) {
        RunOptions options = RunOptions.DEFAULT;
        for (Map.Entry<String, String> option : given.entrySet()) {
            options = options.with(option.getKey(), option.getValue());
        }
        return options;
    }

    static Report solve(Terminal terminal, Function<ProgressObserver, Run> opener) {
        try (Progress progress = terminal.progress("solving");
                Run run = opener.apply(new WatchedRun(terminal, progress))) {
            // Until now a signal has ended the program at once, which spares what --overwrite would replace.
            terminal.interrupts().defer();
            if (!run.solve()) {
                return interrupted(terminal, run);
            }
            Map<String, @Nullable Object> summary = run.summary();
            return Report.done(summary, new SummaryText(summary).toString());
        }
    }

    private static Report interrupted(Terminal terminal, Run run) {
        String message = "interrupted at t = " + SummaryText.brief(run.time())
                + run.output()
                        .map(folder -> "; continue with: hocsplit resume " + RunFolder.quoted(folder))
                        .orElse("");
        terminal.note(message);
        Map<String, @Nullable Object> json = new LinkedHashMap<>(new Failure(ExitStatus.INTERRUPTED, message).json());
        json.put("output", run.output().orElse(null));
        return new Report(json, "", ExitStatus.INTERRUPTED);
    }

    @Override
    public void noted(String note) {
        terminal.note(note);
    }

    @Override
    public void warned(String warning) {
        terminal.warn(warning);
    }

    @Override
    public void progressed(Run run, double share) {
        progress.update(share);
        if (terminal.interrupts().requested()) {
            run.cancel();
        }
    }
}
