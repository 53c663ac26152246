package org.klaim.internal.node.serving;

import org.klaim.internal.fabric.Endpoint;
import org.klaim.internal.fabric.FabricSnapshot;
import org.klaim.internal.transport.Message;

/** A request from another node. */
public final class RemoteRequest extends PendingAction {
    final RemoteRequests.Caller caller;
    public final long call;
    boolean hasWaited;

    private final int life;

    /** How many kills at its node its process has survived, once it has answered the last question. */
    private int kills;

    RemoteRequest(RemoteRequests.Caller caller, Message.Request message) {
        super(message.from(), message.action());
        this.caller = caller;
        call = message.call();
        life = message.life();
        kills = message.kills();
    }

    /** Where it came from. */
    public Endpoint endpoint() {
        return caller.endpoint;
    }

    /** Whether its process is known to have died with its node. */
    boolean isOrphaned(FabricSnapshot now) {
        return life < now.of(from).life() || !now.isLive(caller.endpoint);
    }

    boolean mayBeDead(FabricSnapshot now) {
        return hasWaited || mayBeKilled(now);
    }

    boolean mayBeKilled(FabricSnapshot now) {
        return kills < now.of(from).kills();
    }

    void ask(FabricSnapshot now) {
        kills = Math.max(kills, now.of(from).kills());
        caller.send(new Message.Offer(call));
    }
}
