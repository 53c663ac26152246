package org.klaim.net.internal.raft;

import java.util.NavigableMap;

/** A transactional map from numbers to bytes, in which a member keeps its log. It is used by one thread at a time. */
public interface Storage {
    /** All that has been committed. */
    NavigableMap<Long, byte[]> load();

    void put(long key, byte[] value);

    /** Removes the keys of a range, both ends included. */
    void delete(long from, long to);

    /** Makes the changes so far durable, all or none. It returns only once they are. */
    void commit();
}
