package org.hocsplit.cli;

/**
 * What a command has to say on standard output, in both forms, and how it ended.
 *
 * @param json what {@code --json} prints: maps, lists, strings, numbers, booleans and nulls
 * @param text what is printed otherwise
 */
record Report(Object json, String text, ExitStatus status) {
    static Report done(Object json, String text) {
        return new Report(json, text, ExitStatus.DONE);
    }

    /** The outcome of a check, which is printed whether it passed or not. */
    static Report checked(boolean passed, Object json, String text) {
        return new Report(json, text, passed ? ExitStatus.DONE : ExitStatus.FAILED);
    }
}
