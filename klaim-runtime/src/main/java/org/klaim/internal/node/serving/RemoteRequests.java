package org.klaim.internal.node.serving;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.fabric.Endpoint;
import org.klaim.internal.fabric.FabricSnapshot;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.node.context.Journal;
import org.klaim.internal.node.context.NodeContext;
import org.klaim.internal.replica.JournalRecord;
import org.klaim.internal.transport.Message;
import org.klaim.internal.transport.MessageSizes;
import org.klaim.internal.transport.Transport;

/**
 * The target's side of the protocol: turns messages from other nodes into {@link RemoteRequest}s, and results into replies.
 *
 * <p>The transport delivers each request once to each life of a node. Across the lives of a replicated node, the
 * journal keeps every answer until the caller has acknowledged it. A new life sends those answers again, and ignores
 * the requests that they belong to.
 */
public final class RemoteRequests {
    private static final long PART_BYTES = 128 << 10;

    /** Another endpoint, with its open requests. */
    final class Caller {
        final Endpoint endpoint;
        boolean isResponsive = true;

        private final Map<Long, RemoteRequest> open = new LinkedHashMap<>(2);
        private final Set<Long> journalled = new LinkedHashSet<>(0);
        private final Set<Long> answeredInEarlierLife = new HashSet<>(0);
        private @Nullable FabricSnapshot liveIn;

        private Caller(Endpoint endpoint) {
            this.endpoint = endpoint;
        }

        @SuppressWarnings("ReferenceEquality") // Every change makes a new snapshot.
        void send(Message message) {
            if (context.snapshot == liveIn || context.snapshot.isLive(endpoint)) {
                liveIn = context.snapshot;
                context.sent++;
                transport.send(endpoint, message);
            }
        }
    }

    private final NodeContext context;
    private final Transport transport;
    private final Journal journal;
    private final ActionExecutor executor;
    private final Map<Endpoint, Caller> callers = new LinkedHashMap<>();

    public RemoteRequests(NodeContext context, Transport transport, Journal journal, ActionExecutor executor) {
        this.context = context;
        this.transport = transport;
        this.journal = journal;
        this.executor = executor;
    }

    public void requested(Endpoint from, Message.Request message) {
        context.clock.heard(message.time());
        Caller caller = heardFrom(from);
        if (journal.isEnabled() && caller.answeredInEarlierLife.contains(message.call())) {
            return;
        }
        RemoteRequest remote = new RemoteRequest(caller, message);
        remote.arrival = context.nextNumber();
        remote.hasWaited = context.backlogged;
        Action.Directed action = message.action();
        if (!context.holds(action.target())) {
            answer(remote, new ActionResult.Refused(action.target() + " does not live here"));
        } else if (!context.environment.acceptsCode() && IncomingCodeDetector.holdsCode(action)) {
            answer(remote, IncomingCodeDetector.refusal(context));
        } else {
            executor.serve(remote);
            if (remote.isWaiting()) {
                caller.open.put(remote.call, remote);
            }
        }
    }

    public void cancelled(Endpoint from, long call) {
        Caller caller = heardFrom(from);
        RemoteRequest remote = caller.open.get(call);
        if (remote != null) {
            executor.withdraw(remote);
        } else {
            // If there was a real answer, it is ahead of this one. If not, the request went to an earlier life.
            journal.whenSafe(() -> caller.send(new Message.Reply(call, ActionResult.WITHDRAWN, 0)));
        }
    }

    public void inquired(Endpoint from, Message.Inquiry inquiry) {
        context.clock.heard(inquiry.time());
        Caller caller = heardFrom(from);
        if (caller.open.containsKey(inquiry.call())) {
            caller.send(new Message.StillWaiting(inquiry.call(), context.clock.now()));
        }
    }

    public boolean isOpen(Endpoint from, long call) {
        Caller caller = callers.get(from);
        return caller != null && caller.open.containsKey(call);
    }

    public void accepted(Endpoint from, long call) {
        RemoteRequest remote = heardFrom(from).open.get(call);
        if (remote != null) {
            executor.accepted(remote);
        }
    }

    public void answer(RemoteRequest remote, ActionResult result) {
        Caller caller = remote.caller;
        long time = context.clock.now();
        if (!caller.open.isEmpty()) {
            caller.open.remove(remote.call);
        }
        if (!journal.isEnabled()) {
            reply(caller, remote.call, result, time);
            return;
        }
        if (!remote.onlyLooks() && result != ActionResult.WITHDRAWN) {
            caller.journalled.add(remote.call);
            journal.append(new JournalRecord.Answered(new JournalRecord.CallId(caller.endpoint, remote.call), result));
        }
        journal.whenSafe(() -> reply(caller, remote.call, result, time));
    }

    /** The caller has its answer, and will never ask again. */
    public void acknowledged(Endpoint by, Message.Reply reply) {
        Caller caller = callers.get(by);
        if (caller != null && caller.journalled.remove(reply.call())) {
            journal.append(new JournalRecord.Forgotten(new JournalRecord.CallId(by, reply.call())));
        }
    }

    public void restore(JournalRecord.Answered answered) {
        Caller caller = heardFrom(answered.call().caller());
        long call = answered.call().number();
        caller.journalled.add(call);
        caller.answeredInEarlierLife.add(call);
        journal.whenSafe(() -> reply(caller, call, answered.result(), context.clock.now()));
    }

    /** Drops the requests and answers of endpoints that are gone. */
    public void forgetGone() {
        for (Caller caller : List.copyOf(callers.values())) {
            if (!context.snapshot.isLive(caller.endpoint)) {
                callers.remove(caller.endpoint);
                List.copyOf(caller.open.values()).forEach(executor::withdraw);
                for (long call : caller.journalled) {
                    journal.append(new JournalRecord.Forgotten(new JournalRecord.CallId(caller.endpoint, call)));
                }
            }
        }
    }

    private static void reply(Caller caller, long call, ActionResult result, long time) {
        if (!(result instanceof ActionResult.FoundAll(List<ActionResult.Found> matches))) {
            caller.send(new Message.Reply(call, result, time));
            return;
        }
        int start = 0;
        long bytes = 0;
        for (int i = 0; i < matches.size(); i++) {
            if (bytes >= PART_BYTES) {
                caller.send(new Message.Part(call, matches.subList(start, i)));
                start = i;
                bytes = 0;
            }
            bytes += MessageSizes.of(matches.get(i));
        }
        caller.send(new Message.Reply(call, new ActionResult.FoundAll(matches.subList(start, matches.size())), time));
    }

    private Caller heardFrom(Endpoint endpoint) {
        Caller caller = callers.get(endpoint);
        if (caller == null) {
            caller = new Caller(endpoint);
            callers.put(endpoint, caller);
        }
        caller.isResponsive = true;
        return caller;
    }
}
