package org.hocsplit;

import org.jspecify.annotations.Nullable;

/** A failure whose message is meant for the user: it names the cause and, where there is one, the mend. */
public final class HocsplitException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** What went wrong, as far as a program needs to know. */
    public enum Kind {
        /** The run or the check failed. */
        RUN_FAILED,
        /** The case, an option or an input file is at fault. */
        BAD_INPUT,
        /** The device is missing or too small. */
        DEVICE_UNAVAILABLE;

        /** Returns an exception of this kind. */
        public HocsplitException because(String message) {
            return new HocsplitException(this, message, null);
        }

        /** Returns an exception of this kind that keeps its underlying cause. */
        public HocsplitException because(String message, Throwable cause) {
            return new HocsplitException(this, message, cause);
        }
    }

    private final Kind kind;

    private HocsplitException(Kind kind, String message, @Nullable Throwable cause) {
        super(message, cause);
        this.kind = kind;
    }

    /** Returns what went wrong. */
    public Kind kind() {
        return kind;
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }
}
