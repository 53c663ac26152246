package org.klaim.net.internal.storage;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Keeps other hosts out of a data directory, and remembers its last commit.
 *
 * <p>SQLite takes a damaged page of its write-ahead log for the end of a torn write, and drops it with all that follows. The
 * number here is written only after a commit is durable, and is not synced, so it may lag but is never ahead. A database
 * that ends before it has therefore lost something that was acknowledged.
 */
final class DirectoryLock implements AutoCloseable {
    /** Closing any handle of a file frees the process's lock on it, so this JVM must not open one twice. */
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    private final Path path;
    private final RandomAccessFile file;

    private DirectoryLock(Path path, RandomAccessFile file) {
        this.path = path;
        this.file = file;
    }

    /** Empty if another host has the lock. */
    static Optional<DirectoryLock> tryAcquire(Path directory) throws IOException {
        Path path = directory.toRealPath().resolve("klaim.lock");
        if (!HELD.add(path)) {
            return Optional.empty();
        }
        DirectoryLock lock = null;
        boolean isLocked = false;
        try {
            lock = new DirectoryLock(path, new RandomAccessFile(path.toFile(), "rw"));
            isLocked = lock.file.getChannel().tryLock() != null;
            return isLocked ? Optional.of(lock) : Optional.empty();
        } finally {
            if (lock == null) {
                HELD.remove(path);
            } else if (!isLocked) {
                lock.close();
            }
        }
    }

    /** 0 if none has been noted, or the note is torn. */
    long lastCommit() throws IOException {
        if (file.length() < 2 * Long.BYTES) {
            return 0;
        }
        file.seek(0);
        long number = file.readLong();
        return file.readLong() == ~number ? number : 0;
    }

    void noteCommit(long number) throws IOException {
        file.seek(0);
        file.write(ByteBuffer.allocate(2 * Long.BYTES)
                .putLong(number)
                .putLong(~number)
                .array());
    }

    @Override
    public void close() throws IOException {
        try {
            file.close();
        } finally {
            HELD.remove(path);
        }
    }
}
