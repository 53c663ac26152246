package org.klaim.internal.node;

/**
 * What a node has done so far, and what it holds now.
 *
 * @param actions actions that its processes and callers began
 * @param waits actions on its spaces that found no match or no room
 * @param sent messages to other nodes, not counting resends and acknowledgements
 * @param received messages from other nodes
 * @param processes those that have not ended
 */
public record NodeCounters(
        long actions, long waits, long sent, long received, long resent, long tuples, long processes) {
    public static final NodeCounters ZERO = new NodeCounters(0, 0, 0, 0, 0, 0, 0);

    public NodeCounters plus(NodeCounters other) {
        return new NodeCounters(
                actions + other.actions,
                waits + other.waits,
                sent + other.sent,
                received + other.received,
                resent + other.resent,
                tuples + other.tuples,
                processes + other.processes);
    }
}
