package org.hocsplit.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonElement;
import com.google.gson.Strictness;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/** What a command line printed, and its exit status. */
public record Outcome(int status, String out, String err) {
    /** Runs the program in this JVM. */
    public static Outcome of(Object... words) {
        return of(Main.commands(), terminal -> {}, words);
    }

    static Outcome of(List<Command> commands, Consumer<Terminal> prepare, Object... words) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        Terminal terminal = new Terminal(new PrintStream(out, true, UTF_8), new PrintStream(err, true, UTF_8), false);
        prepare.accept(terminal);
        int status = Main.run(
                commands, terminal, Arrays.stream(words).map(String::valueOf).toList());
        return new Outcome(status, out.toString(UTF_8), err.toString(UTF_8));
    }

    /** Standard output, which must be one strict JSON value. */
    public JsonElement json() {
        return new GsonBuilder().setStrictness(Strictness.STRICT).create().fromJson(out, JsonElement.class);
    }

    public Outcome assertDone() {
        assertEquals(0, status, err);
        return this;
    }

    /** Asserts the status, and an error that holds each of the fragments and no stack trace. */
    public Outcome assertFails(int expected, String... fragments) {
        assertEquals(expected, status, err);
        assertFalse(err.contains("\tat "), err);
        for (String fragment : fragments) {
            assertTrue(err.contains(fragment), () -> "no '" + fragment + "' in: " + err);
        }
        return this;
    }
}
