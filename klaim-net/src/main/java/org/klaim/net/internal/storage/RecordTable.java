package org.klaim.net.internal.storage;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.zip.CRC32C;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteErrorCode;
import org.sqlite.SQLiteException;

/**
 * The one table of a data directory, in SQLite with a write-ahead log that is synced at each commit. Not thread-safe.
 *
 * <p>SQLite checks its own structure but not the content, so each row has a checksum. It also has the number of the commit
 * that wrote it, for the {@link DirectoryLock} to compare.
 */
final class RecordTable implements AutoCloseable {
    /** Written by commits that delete, which might otherwise leave no row with their number. */
    private static final long MARKER = Long.MIN_VALUE;

    /** A change of the table. */
    sealed interface Write {}

    @SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
    record Put(long key, byte[] value) implements Write {}

    record Delete(long from, long to) implements Write {}

    /** All rows, and the number of the last commit. */
    record Content(NavigableMap<Long, byte[]> records, long lastCommit) {}

    private final Connection connection;
    private final PreparedStatement put;
    private final PreparedStatement delete;

    private RecordTable(Connection connection) throws SQLException {
        this.connection = connection;
        try (Statement statement = connection.createStatement()) {
            statement.execute("PRAGMA locking_mode = EXCLUSIVE");
            statement.execute("PRAGMA journal_mode = WAL");
            statement.execute("PRAGMA synchronous = FULL");
            statement.execute("PRAGMA fullfsync = ON");
            statement.execute("PRAGMA journal_size_limit = " + (16 << 20));
            statement.execute(
                    "CREATE TABLE IF NOT EXISTS records (key INTEGER PRIMARY KEY, txn INTEGER NOT NULL, crc INTEGER NOT NULL, value BLOB NOT NULL)");
        }
        put = connection.prepareStatement("INSERT OR REPLACE INTO records VALUES (?, ?, ?, ?)");
        delete = connection.prepareStatement("DELETE FROM records WHERE key BETWEEN ? AND ?");
    }

    /** Opens the database for writing, and creates it if need be. */
    static RecordTable open(Path file) throws SQLException {
        SQLiteConfig config = new SQLiteConfig();
        config.setGetGeneratedKeys(false);
        Connection connection = config.createConnection("jdbc:sqlite:" + file.toUri());
        try {
            return new RecordTable(connection);
        } catch (SQLException e) {
            connection.close();
            throw e;
        }
    }

    /** Reads and checks a database, and leaves its files as they are. */
    static Content read(Path file) throws SQLException, IOException {
        NavigableMap<Long, byte[]> records = new TreeMap<>();
        long lastCommit = 0;
        if (!Files.exists(file)) {
            return new Content(records, lastCommit);
        }
        SQLiteConfig config = new SQLiteConfig();
        config.setReadOnly(true);
        String options = Files.exists(Path.of(file + "-wal")) ? "" : "?immutable=1";
        try (Connection reader = config.createConnection("jdbc:sqlite:" + file.toUri() + options);
                Statement statement = reader.createStatement()) {
            String verdict = first(statement, "PRAGMA quick_check(1)");
            if (!verdict.equals("ok")) {
                throw corrupt(verdict.lines().toList().getLast());
            }
            if (first(statement, "SELECT count(*) FROM sqlite_schema").equals("0")) {
                return new Content(records, lastCommit);
            }
            try (ResultSet rows = statement.executeQuery("SELECT key, txn, crc, value FROM records")) {
                while (rows.next()) {
                    long key = rows.getLong(1);
                    byte[] value = Objects.requireNonNullElse(rows.getBytes(4), new byte[0]);
                    if (rows.getLong(3) != checksum(key, rows.getLong(2), value)) {
                        throw corrupt("record " + key + " fails its checksum");
                    }
                    lastCommit = Math.max(lastCommit, rows.getLong(2));
                    records.put(key, value);
                }
            }
        } finally {
            // SQLite's scratch index of the log, which it cannot remove through a read-only connection.
            Files.deleteIfExists(Path.of(file + "-shm"));
        }
        records.remove(MARKER);
        return new Content(records, lastCommit);
    }

    /** Makes the writes durable, all or none. After a failure the table must be opened anew. */
    void commit(List<Write> writes, long number) throws SQLException {
        if (writes.size() == 1 && writes.getFirst() instanceof Put(long key, byte[] value)) {
            put(key, value, number);
            return;
        }
        connection.setAutoCommit(false);
        for (Write write : writes) {
            switch (write) {
                case Put(long key, byte[] value) -> put(key, value, number);
                case Delete(long from, long to) -> {
                    delete.setLong(1, from);
                    delete.setLong(2, to);
                    delete.executeUpdate();
                    put(MARKER, new byte[1], number);
                }
            }
        }
        connection.setAutoCommit(true);
    }

    @Override
    public void close() throws SQLException {
        connection.close();
    }

    private void put(long key, byte[] value, long number) throws SQLException {
        put.setLong(1, key);
        put.setLong(2, number);
        put.setLong(3, checksum(key, number, value));
        put.setBytes(4, value);
        put.executeUpdate();
    }

    private static long checksum(long key, long number, byte[] value) {
        CRC32C crc = new CRC32C();
        crc.update(
                ByteBuffer.allocate(2 * Long.BYTES).putLong(key).putLong(number).array());
        crc.update(value);
        return crc.getValue();
    }

    private static String first(Statement statement, String query) throws SQLException {
        try (ResultSet result = statement.executeQuery(query)) {
            return result.next() ? result.getString(1) : "";
        }
    }

    private static SQLException corrupt(String why) {
        return new SQLiteException(why, SQLiteErrorCode.SQLITE_CORRUPT);
    }
}
