package org.hocsplit.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** The program in a process of its own, which a test can signal. Closing it kills it. */
final class Child implements AutoCloseable {
    private final Process process;
    private final Path out;
    private final Path err;

    /** Starts it in a folder, through a wrapper such as a shell if that is not empty. */
    Child(Path folder, List<String> wrapper, List<String> words) throws IOException {
        List<String> command = new ArrayList<>(wrapper);
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-XX:-UsePerfData"));
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
        command.addAll(words);
        out = Files.createTempFile(folder, "out", ".txt");
        err = Files.createTempFile(folder, "err", ".txt");
        process = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile())
                .start();
    }

    /** Waits until the condition holds or the process ends. */
    void await(BooleanSupplier condition) {
        while (process.isAlive() && !condition.getAsBoolean()) {
            LockSupport.parkNanos(500_000);
        }
    }

    void signal(String name) throws IOException {
        new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid())
                .start()
                .onExit()
                .join();
    }

    Outcome outcome() throws IOException {
        return new Outcome(process.onExit().join().exitValue(), Files.readString(out), Files.readString(err));
    }

    /** On Unix this is {@code kill -9}. */
    Outcome kill() throws IOException {
        process.destroyForcibly();
        return outcome();
    }

    @Override
    public void close() throws IOException {
        kill();
    }
}
