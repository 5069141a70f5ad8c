package org.hocsplit.output;

import static org.hocsplit.HocsplitException.Kind.BAD_INPUT;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.hocsplit.HocsplitException;

/** Keeps a second run out of a folder. The system holds the lock, so it ends with the process, however that ends. */
final class FolderLock implements AutoCloseable {
    /** It stays after the run: were it deleted, two waiting runs could each lock a different file. */
    static final String FILE = ".lock";

    /** Closing any handle on a file drops the process's lock on it, so a second run in this JVM must not open it. */
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    private final Path key;
    private final RandomAccessFile file;
    private boolean closed;

    private FolderLock(Path key) throws IOException {
        this.key = key;
        try {
            file = new RandomAccessFile(key.resolve(FILE).toFile(), "rw");
        } catch (IOException e) {
            HELD.remove(key);
            throw e;
        }
    }

    static FolderLock take(Path folder, Consumer<String> notes) {
        FolderLock lock;
        try {
            Path key = folder.toRealPath();
            if (!HELD.add(key)) {
                throw inUse(folder);
            }
            lock = new FolderLock(key);
        } catch (IOException e) {
            throw BAD_INPUT.because("cannot write in " + folder + ": " + Disk.reason(e), e);
        }
        try {
            if (lock.file.getChannel().tryLock() == null) {
                lock.close();
                throw inUse(folder);
            }
        } catch (IOException e) {
            // Some cluster file systems have no locks.
            notes.accept("Cannot lock " + folder + " (" + Disk.reason(e) + "); start no second run in it");
        }
        return lock;
    }

    private static HocsplitException inUse(Path folder) {
        return BAD_INPUT.because(folder + " is in use by another run. Wait for it to end, or stop it");
    }

    @Override
    public void close() {
        if (closed) {
            return;
        }
        closed = true;
        try {
            file.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            HELD.remove(key);
        }
    }
}
