package org.klaim.net.internal.storage;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.text.TextFile;
import org.klaim.net.internal.raft.Storage;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.sqlite.SQLiteErrorCode;

/**
 * The directory in which a host keeps its copy of the cluster's log. One thread uses it, and any may ask for its {@link
 * #problem} or {@link #abandonWrites}.
 *
 * <p>Opening it changes nothing, so a host that is refused leaves it as it was. A commit that fails, as on a full disk, is
 * tried again until it succeeds. Meanwhile the host acknowledges nothing, and looks frozen to the others.
 */
public final class DataDirectory implements Storage, AutoCloseable {
    /** Covers the table, the log's entries and snapshots, and the journal records in them. */
    public static final int FORMAT = 1;

    private static final Logger LOG = LoggerFactory.getLogger(DataDirectory.class);
    private static final String FORMAT_LINE = "Klaim data directory, format ";
    private static final long RETRY_MILLIS = 500;

    private final Path directory;
    private final DirectoryLock lock;
    private final List<RecordTable.Write> writes = new ArrayList<>();
    private final CountDownLatch abandoned = new CountDownLatch(1);
    private @Nullable RecordTable table;
    private long lastCommit;
    private volatile @Nullable String problem;

    private DataDirectory(Path directory, DirectoryLock lock) {
        this.directory = directory;
        this.lock = lock;
    }

    /**
     * Locks a directory, which is made if it is not there.
     *
     * @throws IllegalArgumentException if it is in use, has another format, or cannot be written
     */
    public static DataDirectory open(Path directory) {
        try {
            if (Files.exists(directory) && !Files.isDirectory(directory)) {
                throw refusal(directory, "it is a file");
            }
            Files.createDirectories(directory);
            checkFormat(directory);
            return new DataDirectory(
                    directory,
                    DirectoryLock.tryAcquire(directory)
                            .orElseThrow(() -> refusal(directory, "another host is using it")));
        } catch (IOException e) {
            throw refusal(
                    directory,
                    e instanceof AccessDeniedException ? "permission is denied" : String.valueOf(e.getMessage()));
        }
    }

    /** Whether a host has stored anything in a directory. */
    public static boolean exists(Path directory) {
        return Files.exists(formatFile(directory));
    }

    /** The error for a directory that this host cannot start from. */
    public IllegalArgumentException refusal(String reason) {
        return refusal(directory, reason);
    }

    public IllegalArgumentException damage(String what) {
        return damage(directory, what);
    }

    /** Why nothing can be written at the moment, if so. */
    public @Nullable String problem() {
        return problem;
    }

    @Override
    public NavigableMap<Long, byte[]> load() {
        try {
            RecordTable.Content content = RecordTable.read(database(directory));
            lastCommit = content.lastCommit();
            if (lastCommit < lock.lastCommit()) {
                throw damage("its database ends at commit " + lastCommit + " of " + lock.lastCommit());
            }
            return content.records();
        } catch (SQLException | IOException e) {
            boolean isDamage = e instanceof SQLException sql
                    && Stream.of(
                                    SQLiteErrorCode.SQLITE_CORRUPT,
                                    SQLiteErrorCode.SQLITE_NOTADB,
                                    SQLiteErrorCode.SQLITE_ERROR)
                            .anyMatch(code -> code.code == sql.getErrorCode());
            throw isDamage ? damage(explain(e)) : refusal("it cannot be read: " + explain(e));
        }
    }

    @Override
    public void put(long key, byte[] value) {
        writes.add(new RecordTable.Put(key, value));
    }

    @Override
    public void delete(long from, long to) {
        writes.add(new RecordTable.Delete(from, to));
    }

    @Override
    public void commit() {
        while (!writes.isEmpty()) {
            try {
                write();
            } catch (SQLException | IOException e) {
                closeTable();
                if (problem == null) {
                    problem = "cannot write to the data directory " + directory + ": " + explain(e);
                    LOG.error("{}; this host acknowledges nothing until it can", problem);
                }
                awaitRetry();
            }
        }
        if (problem != null) {
            problem = null;
            LOG.info("the data directory {} can be written again", directory);
        }
    }

    /** Makes a commit that keeps failing throw, so that the host can close. */
    public void abandonWrites() {
        abandoned.countDown();
    }

    @Override
    public void close() {
        closeTable();
        try {
            lock.close();
        } catch (IOException e) {
            LOG.warn("could not unlock the data directory {}: {}", directory, e.getMessage());
        }
    }

    private void write() throws SQLException, IOException {
        if (table == null) {
            writeFormat();
            table = RecordTable.open(database(directory));
        }
        table.commit(writes, lastCommit + 1);
        lock.noteCommit(++lastCommit);
        writes.clear();
    }

    private void awaitRetry() {
        try {
            if (!abandoned.await(RETRY_MILLIS, TimeUnit.MILLISECONDS)) {
                return;
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        throw new IllegalStateException(problem);
    }

    private void closeTable() {
        try {
            if (table != null) {
                table.close();
            }
        } catch (SQLException e) {
            LOG.debug("the database did not close in good order, and recovers when it is opened", e);
        }
        table = null;
    }

    /** The file comes first and appears whole, so a database without it has lost it. */
    private void writeFormat() throws IOException {
        if (!Files.exists(formatFile(directory))) {
            Path draft = Files.writeString(directory.resolve("klaim.format.new"), FORMAT_LINE + FORMAT + "\n");
            try (FileChannel file = FileChannel.open(draft, StandardOpenOption.WRITE)) {
                file.force(true);
            }
            Files.move(draft, formatFile(directory), StandardCopyOption.ATOMIC_MOVE);
            syncEntries(directory);
            syncEntries(directory.toAbsolutePath().resolve(".."));
        }
    }

    private static void syncEntries(Path directory) {
        try (FileChannel entries = FileChannel.open(directory)) {
            entries.force(true);
        } catch (IOException e) {
            LOG.debug("not every system can sync a directory", e);
        }
    }

    private static void checkFormat(Path directory) throws IOException {
        if (!Files.exists(formatFile(directory))) {
            if (Files.exists(database(directory))) {
                throw damage(directory, "klaim.format is missing");
            }
            return;
        }
        String line = TextFile.read(formatFile(directory), 1 << 20).strip();
        if (!line.matches(FORMAT_LINE + "[1-9]\\d{0,8}")) {
            throw damage(directory, "klaim.format names no format");
        }
        int format = Integer.parseInt(line.substring(FORMAT_LINE.length()));
        if (format > FORMAT) {
            throw refusal(
                    directory,
                    "a newer version of Klaim wrote it, in format " + format + ", and this one reads format " + FORMAT);
        }
    }

    private static String explain(Exception e) {
        if (e instanceof SQLException sql && sql.getErrorCode() == SQLiteErrorCode.SQLITE_FULL.code) {
            return "the disk is full";
        }
        return String.valueOf(e.getMessage());
    }

    private static Path formatFile(Path directory) {
        return directory.resolve("klaim.format");
    }

    private static Path database(Path directory) {
        return directory.resolve("klaim.db");
    }

    private static IllegalArgumentException damage(Path directory, String what) {
        return refusal(
                directory,
                "it is damaged (" + what
                        + "). Restore it from a backup, or, if other hosts have a copy, start with an empty one");
    }

    private static IllegalArgumentException refusal(Path directory, String reason) {
        return new IllegalArgumentException("cannot use the data directory " + directory + ": " + reason);
    }
}
