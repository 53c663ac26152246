package org.klaim.net.internal.state;

/**
 * A step of the {@link ClusterState}. What only makes sense under one net stays bytes, so that any host can replay a log
 * that was written under another.
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
public sealed interface ClusterCommand {
    /** The net starts anew, maybe changed, with its declared links and no faults. Only the journals stay. */
    record Restart(NetSchema schema) implements ClusterCommand {}

    /** A host is present, and gets those of its nodes that live nowhere. */
    record Admit(HostRecord host) implements ClusterCommand {}

    /** A host is silent, and loses its nodes. */
    record Drop(long host) implements ClusterCommand {}

    /** A host has left of its own accord, or has been dropped for so long that it is given up. */
    record Remove(long host) implements ClusterCommand {}

    /** An encoded {@link FabricChange}: a fault, a login, a logout. */
    record ChangeFabric(byte[] change) implements ClusterCommand {}

    /** Starts the clock of the scheduled faults, unless it runs. */
    record Begin(long atMillis) implements ClusterCommand {}

    /** The scheduled fault at this position is due. Every host says so, and the first counts. */
    record Strike(int position) implements ClusterCommand {}

    /** The host of a node tells whether the kill or loss in another's proposal found a victim. */
    record Outcome(long host, long sequence, byte[] fault, boolean struck) implements ClusterCommand {}

    /** Adds a batch to the journal of a node, unless the node has a later epoch. */
    record Append(int node, int epoch, byte[] records) implements ClusterCommand {}

    /** A part of a checkpoint. The last part makes it replace all that the journal held before the first. */
    record Checkpoint(int node, int epoch, boolean isFirst, boolean isLast, byte[] records) implements ClusterCommand {}
}
