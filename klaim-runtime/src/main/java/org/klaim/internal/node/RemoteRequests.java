package org.klaim.internal.node;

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
import org.klaim.internal.replica.JournalRecord;
import org.klaim.internal.transport.Message;
import org.klaim.internal.transport.MessageSizes;
import org.klaim.internal.transport.Transport;

/**
 * The owner's side of the protocol: turns messages from other nodes into {@link RemoteRequest}s, and results into replies.
 *
 * <p>The transport delivers each request once to each life of a node. Across the lives of a replicated node, the
 * journal keeps every answer until the caller has acknowledged it. A new life sends those answers again, and ignores
 * the requests that they belong to.
 */
final class RemoteRequests {
    private static final long PART_BYTES = 128 << 10;

    /** Another endpoint, with its open requests. */
    final class Visitor {
        final Endpoint endpoint;
        boolean isPrompt = true;

        private final Map<Long, RemoteRequest> open = new LinkedHashMap<>(2);
        private final Set<Long> journalled = new LinkedHashSet<>(0);
        private final Set<Long> answeredInEarlierLife = new HashSet<>(0);
        private @Nullable FabricSnapshot liveIn;

        private Visitor(Endpoint endpoint) {
            this.endpoint = endpoint;
        }

        @SuppressWarnings("ReferenceEquality") // Every change makes a new situation.
        void send(Message message) {
            if (nodeContext.situation == liveIn || nodeContext.situation.isLive(endpoint)) {
                liveIn = nodeContext.situation;
                nodeContext.sent++;
                transport.send(endpoint, message);
            }
        }
    }

    private final NodeContext nodeContext;
    private final Transport transport;
    private final Journal journal;
    private final ActionExecutor executor;
    private final Map<Endpoint, Visitor> remoteRequests = new LinkedHashMap<>();

    RemoteRequests(NodeContext nodeContext, Transport transport, Journal journal, ActionExecutor executor) {
        this.nodeContext = nodeContext;
        this.transport = transport;
        this.journal = journal;
        this.executor = executor;
    }

    void requested(Endpoint from, Message.Request message) {
        Visitor visitor = heardFrom(from);
        if (journal.isEnabled() && visitor.answeredInEarlierLife.contains(message.call())) {
            return;
        }
        RemoteRequest visit = new RemoteRequest(visitor, message);
        visit.arrival = nodeContext.nextNumber();
        visit.hasWaited = nodeContext.backlogged;
        Action.Directed action = message.action();
        if (!nodeContext.holds(action.target())) {
            answer(visit, new ActionResult.Refused(action.target() + " does not live here"));
        } else if (!nodeContext.driver.acceptsCode() && IncomingCodeDetector.holdsCode(action)) {
            answer(visit, IncomingCodeDetector.refusal(nodeContext));
        } else {
            executor.serve(visit);
            if (visit.isWaiting()) {
                visitor.open.put(visit.call, visit);
            }
        }
    }

    void cancelled(Endpoint from, long call) {
        Visitor visitor = heardFrom(from);
        RemoteRequest visit = visitor.open.get(call);
        if (visit != null) {
            executor.withdraw(visit);
        } else {
            // If there was a real answer, it is ahead of this one. If not, the request went to an earlier life.
            journal.whenSafe(() -> visitor.send(new Message.Reply(call, ActionResult.WITHDRAWN)));
        }
    }

    void accepted(Endpoint from, long call) {
        RemoteRequest visit = heardFrom(from).open.get(call);
        if (visit != null) {
            executor.accepted(visit);
        }
    }

    void answer(RemoteRequest visit, ActionResult result) {
        Visitor visitor = visit.visitor;
        if (!visitor.open.isEmpty()) {
            visitor.open.remove(visit.call);
        }
        if (!journal.isEnabled()) {
            reply(visitor, visit.call, result);
            return;
        }
        if (!visit.onlyLooks() && result != ActionResult.WITHDRAWN) {
            visitor.journalled.add(visit.call);
            journal.note(new JournalRecord.Answered(new JournalRecord.CallId(visitor.endpoint, visit.call), result));
        }
        journal.whenSafe(() -> reply(visitor, visit.call, result));
    }

    /** The caller has its answer, and will never ask again. */
    void acknowledged(Endpoint by, Message.Reply reply) {
        Visitor visitor = remoteRequests.get(by);
        if (visitor != null && visitor.journalled.remove(reply.call())) {
            journal.note(new JournalRecord.Forgotten(new JournalRecord.CallId(by, reply.call())));
        }
    }

    void restore(JournalRecord.Answered answered) {
        Visitor visitor = heardFrom(answered.call().caller());
        long call = answered.call().number();
        visitor.journalled.add(call);
        visitor.answeredInEarlierLife.add(call);
        journal.whenSafe(() -> reply(visitor, call, answered.result()));
    }

    /** Drops the requests and answers of endpoints that are gone. */
    void forgetGone() {
        for (Visitor visitor : List.copyOf(remoteRequests.values())) {
            if (!nodeContext.situation.isLive(visitor.endpoint)) {
                remoteRequests.remove(visitor.endpoint);
                List.copyOf(visitor.open.values()).forEach(executor::withdraw);
                for (long call : visitor.journalled) {
                    journal.note(new JournalRecord.Forgotten(new JournalRecord.CallId(visitor.endpoint, call)));
                }
            }
        }
    }

    private static void reply(Visitor visitor, long call, ActionResult result) {
        if (!(result instanceof ActionResult.FoundAll(List<ActionResult.Found> matches))) {
            visitor.send(new Message.Reply(call, result));
            return;
        }
        int start = 0;
        long bytes = 0;
        for (int i = 0; i < matches.size(); i++) {
            if (bytes >= PART_BYTES) {
                visitor.send(new Message.Part(call, matches.subList(start, i)));
                start = i;
                bytes = 0;
            }
            bytes += MessageSizes.of(matches.get(i));
        }
        visitor.send(new Message.Reply(call, new ActionResult.FoundAll(matches.subList(start, matches.size()))));
    }

    private Visitor heardFrom(Endpoint endpoint) {
        Visitor visitor = remoteRequests.get(endpoint);
        if (visitor == null) {
            visitor = new Visitor(endpoint);
            remoteRequests.put(endpoint, visitor);
        }
        visitor.isPrompt = true;
        return visitor;
    }
}
