package org.klaim.internal.fabric;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.Broadcast;
import org.klaim.internal.model.Fault;
import org.klaim.internal.model.Link;
import org.klaim.internal.value.Loc;

/** A step of the {@link Fabric}. Every host applies the same changes in the same order. */
public sealed interface FabricChange {
    /** The node whose own state machine takes part in this change, if any. */
    default @Nullable Loc subject() {
        return null;
    }

    /** The link that this change makes or removes, if any. */
    default @Nullable Link link() {
        return switch (this) {
            case Relink relink -> new Link(relink.from(), relink.action().peer());
            case Inject(Fault.Cut(Link link)) -> link;
            case Inject(Fault.Mend(Link link)) -> link;
            default -> null;
        };
    }

    /** An injected fault. */
    record Inject(Fault fault) implements FabricChange {
        /** Whether it is a kill, a loss or a duplication, which may find nothing to strike. */
        public boolean needsVictim() {
            return fault instanceof Fault.Lose
                    || fault instanceof Fault.Duplicate
                    || (fault instanceof Fault.OfNode ofNode && ofNode.kind() == Fault.Kind.KILL);
        }

        @Override
        public @Nullable Loc subject() {
            return switch (fault) {
                case Fault.OfNode ofNode -> ofNode.node();
                case Fault.Lose lose -> lose.node();
                case Fault.Duplicate duplicate -> duplicate.node();
                case Fault.Suspect suspect -> suspect.by();
                default -> null;
            };
        }
    }

    /**
     * A {@code login} or {@code logout}. It fails, and its process waits on, if something got in the way first.
     *
     * @param life that of the acting process's node, or {@link #IMMORTAL} for a caller that outlives crashes
     * @param kills likewise; after a later kill the process may be dead, and must ask again
     */
    record Relink(Loc from, Action.Relink action, int life, int kills) implements FabricChange {}

    /** A host is there. */
    record Joined(long host) implements FabricChange {}

    /** A host is gone for good, and its nodes are down. */
    record Left(long host) implements FabricChange {}

    /** Nodes start a new epoch on a host, wherever they were before; or they are down, {@link #NOWHERE}. */
    record Placed(long host, List<Loc> nodes) implements FabricChange {}

    /** A change that concerns only the {@link SendOrder}. */
    sealed interface OfSends extends FabricChange {}

    /**
     * A message asks for its place in the order. Its node's {@link Inbox} learns whether it got one.
     *
     * @param number unique at its node, and greater than those before it
     * @param life that of its node, and {@code kills} likewise, as for a {@link Relink}
     * @param judgedAt the time when it was made, if a message that reaches its node after that may change it; else {@link #ANY_TIME}
     * @param asksForTurn whether other senders are to wait for this node if it is refused
     */
    record Send(Broadcast message, long number, int life, int kills, long judgedAt, boolean asksForTurn)
            implements OfSends {
        public static final long ANY_TIME = Long.MAX_VALUE;
    }

    /** A node has too many messages that it has not delivered, or no longer has. */
    record Backlog(Loc node, boolean isFull) implements OfSends {}

    /** A node that has asked for a turn has nothing to send after all. */
    record EndTurn(Loc node) implements OfSends {}

    /** No host. */
    long NOWHERE = 0;

    /** The life of a caller that is no process of its node. */
    int IMMORTAL = Integer.MAX_VALUE;
}
