package org.klaim.internal.node.calling;

import org.jspecify.annotations.Nullable;
import org.klaim.internal.fabric.Endpoint;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.Attributes;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.node.context.NodeContext;
import org.klaim.internal.node.context.SendClock;
import org.klaim.internal.node.context.Timers;
import org.klaim.internal.node.serving.PendingAction;

/** An action, seen from the node of whoever asked for it. Use each call once. */
public abstract class Call extends PendingAction {
    /** How far the caller still cares. */
    enum Interest {
        /** It waits for the result. */
        WAITING,
        /** It has asked to withdraw, but waits to hear whether the action took effect first. */
        WITHDRAWING,
        /** It has gone on. Whatever the action still takes must go back. */
        NONE
    }

    static final long NOT_YET = -1;

    final LocalProcess process;
    final long timeout;
    Interest interest = Interest.WAITING;

    Timers.@Nullable Timer timer;

    /** Who performs it, if it names no space and may wait. */
    @Nullable
    CallHandler handler;

    /** By the {@link SendClock}, the time of the step before it. */
    long since;

    /** If it is at another node, the time before which it is known to have had no effect, and the latest that was asked about. */
    long waitedUntil;

    long inquiredAbout;

    /** By the same clock, when it took effect, if that is known before it completes. */
    long tookEffectAt = NOT_YET;

    @Nullable
    Attributes attributesAfter;

    /** The owner that has the request, if it is at another node. */
    @Nullable
    Endpoint sentTo;

    /** The number of the request in the channel to that owner. */
    long message;

    /** Where it has a share of the {@link OutFlowControl}, if it has one. */
    OutFlowControl.@Nullable Account account;

    long charged;

    // Its neighbours among the open calls of an agent.
    @Nullable
    Call older;

    @Nullable
    Call younger;

    /** @param timeout nanoseconds, or {@link Nanos#NEVER} */
    protected Call(LocalProcess process, Action action, long timeout) {
        super(process.self(), action);
        this.process = process;
        this.timeout = timeout;
    }

    /** Hears the result, once, in the middle of a step of the node: it must not block or call the node. */
    protected abstract void completed(ActionResult result);

    /** Whether its result goes to the callbacks of a future, and not to a thread that waits. */
    public boolean hasCallbacks() {
        return false;
    }

    /** Whether its timeout only asks to withdraw it, so that {@link ActionResult#WITHDRAWN} is sure to mean no effect. */
    protected boolean needsOutcome() {
        return false;
    }

    /** Whether it is a timer of the API itself, such as that for a hold's next renewal, for which no process waits. */
    public boolean isTimer() {
        return false;
    }

    /** Of a call that was given up, only the cancellation is ever sent, and that is no new action. */
    @Override
    protected final boolean needsReach() {
        return interest == Interest.WAITING && super.needsReach();
    }

    /** The {@code select} that it is a branch of, if any. */
    public @Nullable Call select() {
        return null;
    }

    /** The branch of a {@code select} as it was written, if this call is the one that can take effect for it. */
    public @Nullable Action branch() {
        return null;
    }

    /** Whether no other branch of its {@code select} has leave to take effect. */
    public boolean isFree() {
        return true;
    }

    /** Asks for leave to take effect, which a branch gets only while no other branch of its {@code select} has it. */
    public boolean reserve() {
        return true;
    }

    /** It has had no effect after all, and goes on waiting. */
    public void unreserve() {}

    /** The time of the step before it. A {@code receive} gets only messages that were sent later. */
    public final long since() {
        return since;
    }

    /** Notes that it takes effect now, though it may have to wait for the journal before it completes. */
    public final void tookEffect(NodeContext context) {
        tookEffectAt = action instanceof Action.Guarded ? context.clock.delivered() : context.clock.now();
        attributesAfter = tookEffectAt == context.clock.delivered() ? context.attributes : null;
    }

    /** The attributes of its node right after its effect, if those may differ from the present ones. */
    public final @Nullable Attributes attributesAfter() {
        return attributesAfter;
    }

    /** Whether its caller has not given up. */
    public final boolean isWanted() {
        return interest == Interest.WAITING;
    }

    /** Completes a call that was never submitted. */
    public final void refuse(ActionResult result) {
        interest = Interest.NONE;
        completed(result);
    }

    /** Unique at its node, once submitted. */
    public final long number() {
        return arrival;
    }

    public final LocalProcess process() {
        return process;
    }

    /** Nanoseconds, or {@link Nanos#NEVER}. */
    public final long timeout() {
        return timeout;
    }

    public final Action action() {
        return action;
    }
}
