package org.klaim.internal.node.attributes;

import org.jspecify.annotations.Nullable;
import org.klaim.internal.fabric.FabricChange;
import org.klaim.internal.fabric.Inbox;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.Broadcast;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.node.calling.CallHandler;
import org.klaim.internal.node.calling.OutgoingCalls;
import org.klaim.internal.node.context.Journal;
import org.klaim.internal.node.context.NodeContext;
import org.klaim.internal.node.context.SendClock;
import org.klaim.internal.node.context.Timers;
import org.klaim.internal.node.process.UndecidedProcesses;
import org.klaim.internal.node.serving.IncomingCodeDetector;

/**
 * Works through a node's {@link Inbox} in the order of sends, and lets its actions on attributes go in between.
 *
 * <p>A message that nobody waits for, or that changes attributes, is held while a process is {@linkplain UndecidedProcesses
 * undecided}. That is how a slow receiver fills the inbox. Past {@code bytes-in-flight} the node tells the senders to wait.
 */
public final class MessageDelivery {
    /** How long a message waits for a Java agent that has never received one. A pause of the whole host counts as one. */
    private static final int NEWCOMER_WAIT_SECONDS = 3;

    public final NodeAttributes attributes;

    private final NodeContext context;
    private final SendClock clock;
    private final Inbox inbox;
    private final UndecidedProcesses undecided;
    private final Sends sends;
    private final Receives receives;
    private final Awaits awaits;
    private Timers.@Nullable Timer newcomerTimer;
    private boolean isReportingBacklog;
    private boolean hasHadCalls;

    public MessageDelivery(
            NodeContext context,
            Journal journal,
            OutgoingCalls calls,
            UndecidedProcesses undecided,
            AttributeObserver observer) {
        this.context = context;
        this.undecided = undecided;
        clock = context.clock;
        attributes = new NodeAttributes(context, journal, calls, observer);
        inbox = attributes.inbox;
        sends = new Sends(attributes);
        receives = new Receives(attributes, observer);
        awaits = new Awaits(attributes, sends);
        clock.deliveredUpTo(inbox.openedAt());
        inbox.onChange(context.environment::wake);
    }

    public CallHandler handlerOf(Action.Guarded action) {
        hasHadCalls = true;
        return switch (action) {
            case Action.Send send -> sends;
            case Action.Receive receive -> receives;
            case Action.Await await -> awaits;
        };
    }

    /** Whether there is no message to deliver. */
    public boolean isIdle() {
        return inbox.peek() == null;
    }

    /** Whether the net has ever sent, or this node has acted on attributes. Until then there is nothing to do here. */
    public boolean isInUse() {
        return hasHadCalls || clock.now() > 0;
    }

    /** Does one thing, and says whether it did. Processes must compute before the next. */
    public boolean proceed() {
        if (context.status.paused()) {
            return false;
        }
        if (deliverNext(false)) {
            return true;
        }
        return clock.isCurrent()
                && context.status.up()
                && (awaits.proceed() || (!awaits.waitsForSends() && sends.proceed()));
    }

    /** As {@link #proceed}, just before the node's processes die: it only delivers, and waits for nobody. */
    public boolean drain() {
        return deliverNext(true);
    }

    /** Tells the senders if the inbox has become full, or half empty again. */
    public void reportBacklog() {
        boolean wasFull = context.fabric.sends().isFull(context.spec.loc());
        long most = context.net.limits().bytesInFlight();
        boolean isFull = inbox.bytes() > (wasFull ? most / 2 : most);
        if (isFull != wasFull && !isReportingBacklog && context.status.up()) {
            isReportingBacklog = true;
            context.propose(
                    new FabricChange.Backlog(context.spec.loc(), isFull), applied -> isReportingBacklog = false);
        }
    }

    private boolean deliverNext(boolean atOnce) {
        long placed = context.fabric.sends().count();
        Inbox.Entry next = inbox.peek();
        clock.deliveredUpTo(Math.min(clock.now(), next == null ? placed : timeBefore(next)));
        if (clock.runDue()) {
            return true;
        }
        if (next == null) {
            return !clock.isCurrent() && awaitLog();
        }
        if (next.time() > clock.now()) {
            return false;
        }
        return switch (next) {
            case Inbox.Arrived arrived -> sends.overtaken() || deliver(arrived, atOnce);
            case Inbox.Decided decided -> {
                if (!atOnce && decided.hasPlace() && sends.updates(decided.number()) && mustWait(decided.time())) {
                    yield false;
                }
                remove(decided);
                sends.decided(decided);
                yield true;
            }
            case Inbox.Gap gap -> {
                remove(gap);
                receives.failAll("this host fell so far behind the cluster that it has missed messages");
                yield true;
            }
        };
    }

    private long timeBefore(Inbox.Entry entry) {
        return switch (entry) {
            case Inbox.Decided decided when !decided.hasPlace() -> decided.time();
            case Inbox.Gap gap -> clock.delivered();
            default -> entry.time() - 1;
        };
    }

    /** Another node has told of a send that this host has not seen yet. Says whether it has come meanwhile. */
    private boolean awaitLog() {
        context.fabric.router().wakeOnChange(inbox);
        return context.fabric.sends().count() > clock.delivered();
    }

    private boolean deliver(Inbox.Arrived arrived, boolean atOnce) {
        Broadcast message = arrived.message();
        if (!message.addresses(context.net, attributes.visible())
                || (!context.environment.acceptsCode() && IncomingCodeDetector.holdsCode(message))) {
            remove(arrived);
            return true;
        }
        Receives.Taker taker = receives.takerOf(arrived);
        if (!atOnce && (taker == null || !taker.after().equals(context.attributes)) && mustWait(arrived.time())) {
            return false;
        }
        remove(arrived);
        if (taker != null) {
            receives.deliver(taker, message);
        }
        return true;
    }

    private boolean mustWait(long time) {
        boolean waits = undecided.anyBefore(time);
        if (waits && newcomerTimer == null) {
            countDown(NEWCOMER_WAIT_SECONDS, time);
        }
        return waits;
    }

    private void countDown(int seconds, long time) {
        if (seconds == 0) {
            undecided.stopWaitingForNewcomers(time);
        } else {
            newcomerTimer = context.after(1_000 * Nanos.MILLISECOND, () -> countDown(seconds - 1, time));
        }
    }

    private void remove(Inbox.Entry entry) {
        inbox.removeFirst();
        clock.deliveredUpTo(entry.time());
        context.timers.cancel(newcomerTimer);
        newcomerTimer = null;
        context.received++;
    }
}
