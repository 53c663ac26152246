package org.klaim.internal.node;

/**
 * What a node has done so far, and what it holds now.
 *
 * @param actions actions that its processes and callers began
 * @param waits actions on its spaces that found no match or no room
 * @param sent messages to other nodes, not counting resends and acknowledgements
 * @param received messages from other nodes
 * @param processes those that have not ended
 * @param tuples those in sight
 * @param delayed tuples that wait out a delay or a backoff
 * @param dead dead letters in sight
 * @param oldestNanos how long the oldest tuple in sight has been there, as exactly as the counters are often read
 */
public record NodeCounters(
        long actions,
        long waits,
        long sent,
        long received,
        long resent,
        long tuples,
        long processes,
        long claimed,
        long delayed,
        long dead,
        long oldestNanos) {
    public static final NodeCounters ZERO = new NodeCounters(0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);

    public NodeCounters plus(NodeCounters other) {
        return new NodeCounters(
                actions + other.actions,
                waits + other.waits,
                sent + other.sent,
                received + other.received,
                resent + other.resent,
                tuples + other.tuples,
                processes + other.processes,
                claimed + other.claimed,
                delayed + other.delayed,
                dead + other.dead,
                Math.max(oldestNanos, other.oldestNanos));
    }
}
