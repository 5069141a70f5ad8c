package org.hocsplit.cli;

import java.util.LinkedHashMap;
import java.util.Map;
import org.hocsplit.HocsplitException;

/** A command that did not reach its result: one message, and the exit status. */
record Failure(ExitStatus status, String message) {
    private static final long MEGABYTE = 1 << 20;

    static Failure of(Throwable thrown) {
        for (Throwable cause = thrown; cause != null; cause = cause.getCause()) {
            // Thread pools wrap what their tasks throw.
            if (cause instanceof HocsplitException known) {
                return new Failure(ExitStatus.of(known.kind()), known.getMessage());
            }
            if (cause instanceof OutOfMemoryError) {
                return new Failure(
                        ExitStatus.NO_DEVICE,
                        "out of memory: Java may use " + Runtime.getRuntime().maxMemory() / MEGABYTE
                                + " MB. Take a smaller --n, or allow more, as in JAVA_OPTS=-Xmx16g");
            }
        }
        StackTraceElement[] trace = thrown.getStackTrace();
        String place = trace.length == 0 ? "" : " in " + trace[0];
        return new Failure(
                ExitStatus.FAILED, "internal error: " + thrown + place + ". Please report it, with your command");
    }

    Map<String, Object> json() {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("error", message);
        json.put("exit_status", status.code());
        return json;
    }
}
