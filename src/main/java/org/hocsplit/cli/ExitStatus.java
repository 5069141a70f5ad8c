package org.hocsplit.cli;

import org.hocsplit.HocsplitException;

/** How the program ended. Scripts rely on the numbers. */
enum ExitStatus {
    DONE(0),
    FAILED(1),
    BAD_INPUT(2),
    NO_DEVICE(3),
    INTERRUPTED(130);

    private final int code;

    ExitStatus(int code) {
        this.code = code;
    }

    int code() {
        return code;
    }

    static ExitStatus of(HocsplitException.Kind kind) {
        return switch (kind) {
            case RUN_FAILED -> FAILED;
            case BAD_INPUT -> BAD_INPUT;
            case DEVICE_UNAVAILABLE -> NO_DEVICE;
        };
    }
}
