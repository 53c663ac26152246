package org.klaim.internal.node.serving;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.GiveBacks;
import org.klaim.internal.model.LimitException;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.model.RequestKey;
import org.klaim.internal.node.context.Journal;
import org.klaim.internal.node.context.NodeContext;
import org.klaim.internal.replica.JournalRecord;

/**
 * The answers that a node remembers under idempotency keys, and the requests that still wait under them.
 *
 * <p>All requests under one key wait side by side, since any of their callers may be the one that is still alive. The
 * first to take effect answers them all. A client's keys go when it acknowledges them, or when it has been idle for
 * the limit {@code key-seconds}. That is tested when the next key comes, so that an idle node sets no timer.
 */
public final class IdempotencyKeys {
    private static final ActionResult ACKNOWLEDGED =
            new ActionResult.Refused("the client has acknowledged this request already");

    private static final class Entry {
        final RequestKey key;
        final List<PendingAction> waiting = new ArrayList<>(0);

        @Nullable
        ActionResult result;

        /** How often the result was given, less how often it turned out to have reached nobody. */
        int deliveries;

        Entry(RequestKey key) {
            this.key = key;
        }
    }

    private static final class Client {
        final NavigableMap<Long, Entry> entries = new TreeMap<>();
        long acknowledged;
        long lastUsed;
    }

    private final NodeContext context;
    private final Journal journal;

    /** Least recently used first. */
    private final LinkedHashMap<Long, Client> clients = new LinkedHashMap<>(16, 0.75f, true);

    /** Waiting requests whose answer has come about through another one. */
    private final WaitQueues.Fifo decided = new WaitQueues.Fifo(() -> {});

    private final Consumer<PendingAction> stopWaiting;
    private int size;

    /** @param stopWaiting takes a request out of wherever it waits */
    IdempotencyKeys(NodeContext context, Journal journal, Consumer<PendingAction> stopWaiting) {
        this.context = context;
        this.journal = journal;
        this.stopWaiting = stopWaiting;
    }

    /** Notes a request that has just come. Gives its refusal, or null if it may go on. */
    @Nullable
    ActionResult admit(PendingAction request, RequestKey key) {
        Client client = use(key);
        Entry entry = client.entries.get(key.sequence());
        if (key.sequence() < client.acknowledged) {
            return ACKNOWLEDGED;
        }
        if (entry != null && entry.key.fingerprint() != key.fingerprint()) {
            return ActionResult.KEY_REUSED;
        }
        if (entry == null && isFull()) {
            forgetIfBlank(key.client(), client);
            return new ActionResult.Refused(new LimitException(
                            "the node remembers too many idempotency keys",
                            "keys",
                            context.net.limits().keys())
                    .getMessage());
        }
        (entry == null ? add(client, key) : entry).waiting.add(request);
        return null;
    }

    /** Whether a request under this key can go the short way, which ends with {@link #remember}. */
    boolean isNew(RequestKey key) {
        if (isFull()) {
            return false;
        }
        Client client = use(key);
        return key.sequence() >= client.acknowledged && !client.entries.containsKey(key.sequence());
    }

    void remember(RequestKey key, ActionResult result) {
        deliver(add(requireNonNull(clients.get(key.client())), key), result);
    }

    /** The answer that an admitted request must get without taking effect; null if it is the first. */
    @Nullable
    ActionResult earlierAnswer(RequestKey key) {
        Entry entry = find(key);
        return entry == null ? ACKNOWLEDGED : entry.result;
    }

    /** An admitted request has its answer. */
    void answered(PendingAction request, RequestKey key, ActionResult result) {
        Entry entry = find(key);
        if (entry == null || !entry.waiting.remove(request)) {
            return;
        }
        if (result == ActionResult.WITHDRAWN || result instanceof ActionResult.Refused) {
            dropIfUnused(entry);
        } else {
            deliver(entry, result);
            wakeAll(entry);
        }
    }

    /** Counts an answer as lost. Gives the result to undo if nobody has it now, and null otherwise. */
    @Nullable
    ActionResult revoke(Action.Revoke revoke) {
        Entry entry = find(revoke.key());
        ActionResult result = entry == null ? null : entry.result;
        if (entry == null || result == null) {
            return null;
        }
        if (revoke.answer() != Action.Revoke.ANY_ANSWER && revoke.answer() != GiveBacks.identify(result)) {
            return null;
        }
        journal.append(new JournalRecord.KeyAnswered(entry.key, result, --entry.deliveries));
        if (entry.deliveries > 0) {
            return null;
        }
        entry.result = null;
        dropIfUnused(entry);
        return result;
    }

    /** Takes out the next request whose answer is known. */
    @Nullable
    PendingAction next() {
        return decided.poll();
    }

    /** Forgets all answers, whose effects are gone with the node's tuples. */
    void clear() {
        clients.values().stream()
                .flatMap(client -> client.entries.values().stream())
                .toList()
                .forEach(entry -> {
                    entry.result = null;
                    entry.deliveries = 0;
                    dropIfUnused(entry);
                });
    }

    public void restore(JournalRecord.KeyAnswered answered) {
        Entry entry = add(touch(answered.key().client()), answered.key());
        entry.result = answered.result();
        entry.deliveries = answered.deliveries();
    }

    public void restore(JournalRecord.KeysAcknowledged mark) {
        touch(mark.client()).acknowledged = mark.below();
    }

    private boolean isFull() {
        return size >= context.net.limits().keys();
    }

    private void deliver(Entry entry, ActionResult result) {
        entry.result = result;
        entry.deliveries++;
        if (journal.isEnabled()) {
            journal.append(new JournalRecord.KeyAnswered(entry.key, result, entry.deliveries));
        }
    }

    private void wakeAll(Entry entry) {
        for (PendingAction other : entry.waiting) {
            if (other.isWaiting()) {
                stopWaiting.accept(other);
                decided.add(other);
            }
        }
    }

    private Client use(RequestKey key) {
        long now = context.environment.now();
        expireIdleClients(now);
        Client client = touch(key.client(), now);
        if (key.acknowledged() > client.acknowledged) {
            client.acknowledged = key.acknowledged();
            journal.append(new JournalRecord.KeysAcknowledged(key.client(), key.acknowledged()));
            while (!client.entries.isEmpty() && client.entries.firstKey() < key.acknowledged()) {
                size--;
                wakeAll(client.entries.pollFirstEntry().getValue());
            }
        }
        return client;
    }

    private Client touch(long id) {
        return touch(id, context.environment.now());
    }

    private Client touch(long id, long now) {
        Client client = clients.computeIfAbsent(id, unused -> new Client());
        client.lastUsed = now;
        return client;
    }

    private void expireIdleClients(long now) {
        long idleSince = now - Nanos.ofMillis(1_000L * context.net.limits().keySeconds());
        while (!clients.isEmpty() && clients.firstEntry().getValue().lastUsed < idleSince) {
            Map.Entry<Long, Client> oldest = clients.firstEntry();
            if (oldest.getValue().entries.values().stream().anyMatch(entry -> !entry.waiting.isEmpty())) {
                touch(oldest.getKey(), now);
            } else {
                clients.remove(oldest.getKey());
                size -= oldest.getValue().entries.size();
                journal.append(new JournalRecord.KeysExpired(oldest.getKey()));
            }
        }
    }

    private Entry add(Client client, RequestKey key) {
        Entry entry = new Entry(key);
        client.entries.put(key.sequence(), entry);
        size++;
        return entry;
    }

    /** Counts as a use, so that an answer is kept for the full time however long its request had waited. */
    private @Nullable Entry find(RequestKey key) {
        return clients.containsKey(key.client()) ? touch(key.client()).entries.get(key.sequence()) : null;
    }

    private void dropIfUnused(Entry entry) {
        if (entry.result == null && entry.waiting.isEmpty()) {
            Client client = requireNonNull(clients.get(entry.key.client()));
            client.entries.remove(entry.key.sequence());
            size--;
            forgetIfBlank(entry.key.client(), client);
        }
    }

    private void forgetIfBlank(long id, Client client) {
        if (client.entries.isEmpty() && client.acknowledged == 0) {
            clients.remove(id);
        }
    }
}
