package org.klaim.internal.fabric;

import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Fault;

/**
 * The state of one declared node: its host, whether it is up or paused, and how often it has died.
 *
 * @param owner where it lives; null while no host has it
 * @param epoch how often it has been placed
 * @param life grows whenever all its processes die, which makes their requests void
 * @param kills grows whenever one of its processes is killed
 */
public record NodeStatus(@Nullable Endpoint owner, int epoch, boolean up, boolean paused, int life, int kills) {
    static final NodeStatus UNPLACED = unplaced(0);

    static NodeStatus unplaced(int epoch) {
        return new NodeStatus(null, epoch, false, false, 0, 0);
    }

    public boolean livesOn(long host) {
        return owner != null && owner.host() == host;
    }

    NodeStatus placed(int node, long host) {
        return new NodeStatus(new Endpoint(node, host, epoch + 1), epoch + 1, true, false, life + 1, kills);
    }

    NodeStatus orphaned() {
        return new NodeStatus(null, epoch, false, false, life + 1, kills);
    }

    /** The status after a fault; null if the fault cannot apply. */
    @Nullable
    NodeStatus after(Fault.Kind fault) {
        if (owner == null || up == (fault == Fault.Kind.RESTART)) {
            return null;
        }
        return switch (fault) {
            case CRASH -> new NodeStatus(owner, epoch, false, false, life + 1, kills);
            case RESTART -> new NodeStatus(owner, epoch, true, false, life, kills);
            case WIPE -> new NodeStatus(owner, epoch, true, paused, life + 1, kills);
            case KILL -> new NodeStatus(owner, epoch, true, paused, life, kills + 1);
            case PAUSE -> paused ? null : new NodeStatus(owner, epoch, true, true, life, kills);
            case RESUME -> paused ? new NodeStatus(owner, epoch, true, false, life, kills) : null;
        };
    }
}
