package org.klaim.internal.sim;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.klaim.internal.fabric.Endpoint;
import org.klaim.internal.fabric.FabricSnapshot;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.Fault;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.model.Script;
import org.klaim.internal.node.NodeObserver;
import org.klaim.internal.node.calling.Call;
import org.klaim.internal.node.calling.LocalProcess;
import org.klaim.internal.text.TextEscapes;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.value.TupleValue;

/** Holds each effect of a generated run against the promises, and keeps the tuple accounts of the {@code .klaim} processes. */
final class PromiseAuditor implements NodeObserver {
    /** No packet on the generated slow links is on its way for longer. */
    private static final long LONGEST_FLIGHT = 40 * Nanos.MILLISECOND;

    final TupleAccounts accounts = new TupleAccounts();
    final LockAudit locks = new LockAudit(this);

    /** Each has a template object of its own. */
    final IdentityHashMap<TemplateValue, RebuildingWatcher> watchersByTemplate = new IdentityHashMap<>();

    /** The latest of each process, which has cancelled any earlier one. */
    final Map<LocalProcess, RebuildingWatcher> watchers = new HashMap<>();

    final List<String> complaints = new ArrayList<>();

    /** How often each rare thing has happened, to show that the runs get there. */
    final Map<String, Integer> seen = new HashMap<>();

    SimulatedRun run;
    Consumer<String> log;
    Runnable onEffect = () -> {};
    Consumer<Loc> onRemoteTake = node -> {};

    /** Set while nodes are being destroyed, whose last effects nobody can see. */
    boolean isMuted;

    private final Map<Call, CallRecord> records = new LinkedHashMap<>();
    private final IdentityHashMap<Action, CallRecord> byAction = new IdentityHashMap<>();
    private final Map<List<Object>, Long> lastInOrder = new HashMap<>();
    private final Map<Endpoint, Death> deaths = new HashMap<>();
    private final Map<Integer, Long> lastFault = new HashMap<>();
    private final Map<Integer, Long> lastPurge = new HashMap<>();
    private final Set<Integer> everPaused = new HashSet<>();
    private final Set<LocalProcess> killed = new HashSet<>();
    private final Map<Long, TupleValue> claimedByScripts = new HashMap<>();
    private long events;

    private record Death(long nanos, long event) {}

    /** One call, and what became of it. */
    private static final class CallRecord {
        Call call;
        long issued;
        Endpoint caller;
        int servedInEpoch;
        boolean isOpen = true;
        final List<TupleValue> taken = new ArrayList<>(0);
    }

    void say(Object... parts) {
        if (log != null) {
            log.accept(TextEscapes.clipped(run.events.now() / 1_000 + "us " + Arrays.toString(parts), 300));
        }
    }

    void note(String rarity) {
        seen.merge(rarity, 1, Integer::sum);
    }

    /** Comes just before a fault that will apply. */
    void beforeFault(Fault.Kind kind, Loc node) {
        boolean keepsTuples = kind == Fault.Kind.CRASH && run.net.node(node).replicated();
        switch (kind) {
            case CRASH, WIPE -> {
                lastFault.put(node.node(), ++events);
                lastPurge.put(node.node(), events);
                if (!keepsTuples) {
                    accounts.emptied(node.node());
                }
            }
            case KILL -> lastFault.put(node.node(), ++events);
            case PAUSE -> everPaused.add(node.node());
            case RESTART -> restarted(node);
            case RESUME -> {}
        }
    }

    void restarted(Loc node) {
        if (!run.net.node(node).replicated()) {
            run.net.node(node).tuples().forEach(tupleValue -> accounts.of(tupleValue).made++);
        }
    }

    /** What was on its way to an endpoint dies with it. */
    void died(Endpoint endpoint) {
        say("died", endpoint);
        deaths.put(endpoint, new Death(run.events.now(), ++events));
        for (CallRecord known : records.values()) {
            if (endpoint.equals(known.caller)) {
                known.taken.forEach(tupleValue -> accounts.of(tupleValue).isExcused = true);
            }
        }
        if (!endpoint.isGuest() && !run.net.nodes().get(endpoint.node()).replicated()) {
            accounts.emptied(endpoint.node());
        }
    }

    /** The calls of living processes that still wait. */
    List<Call> waiting() {
        return records.values().stream()
                .filter(known -> known.isOpen && !killed.contains(known.call.process()))
                .map(known -> known.call)
                .filter(call -> !isReturn(call.action()))
                .toList();
    }

    @Override
    public void issued(Call call) {
        CallRecord known = new CallRecord();
        known.call = call;
        known.issued = ++events;
        records.put(call, known);
        byAction.put(call.action(), known);
        Loc home = call.process().self().home();
        if (isWaitingTake(call.action())
                && !((Action.Query) call.action()).target().home().equals(home)) {
            onRemoteTake.accept(home);
        }
        if (call.process().code() instanceof Script && isCommit(call.action())) {
            Action.Settle commit = (Action.Settle) call.action();
            accounts.committing(claimedByScripts.get(commit.claim()), commit.results());
        }
        if (call.action() instanceof Action.Watch watch) {
            watchers.put(call.process(), watchersByTemplate.get(watch.pattern()));
        }
        say("issued", call.process().self(), call.number(), call.action());
    }

    @Override
    public void added(Loc where, TupleValue tupleValue) {
        TupleAccounts.Account account = accounts.of(tupleValue);
        if (account.firstEvent == 0) {
            account.home = where;
            account.firstEvent = ++events;
            account.messagesBefore = messagesAt(where);
        }
        if (run.events.now() < account.unseenUntil) {
            complaints.add(TupleAccounts.brief(tupleValue) + " came before its delay was over");
        }
        if (account.isDeadLetter) {
            note("a dead letter");
        }
    }

    @Override
    public void timeCame(Loc where, TupleValue tupleValue, String outcome) {
        long livesUntil = accounts.of(tupleValue).livesUntil;
        if (outcome.equals("expires")) {
            note("an expiry");
            if (livesUntil == 0 || run.events.now() < livesUntil) {
                complaints.add(TupleAccounts.brief(tupleValue) + " expired before its time");
            }
        }
    }

    @Override
    public void served(Endpoint caller, long number, Loc from, Action.Directed action, ActionResult result) {
        if (isMuted) {
            return;
        }
        say("served", caller, number, action, result);
        CallRecord known = byAction.get(action);
        int epoch = run.fabric.snapshot().of(action.target()).epoch();
        require(known.servedInEpoch != epoch, action, "took effect twice");
        if (known.servedInEpoch != 0) {
            note("a call tried again on a new life");
        }
        if (action instanceof Action.Out out) {
            accounts.put(out.target(), out.tupleValue());
        } else if (action instanceof Action.Put put && result == ActionResult.DONE) {
            put.entries().forEach(entry -> accounts.put(put.target(), entry.tupleValue()));
        }
        known.servedInEpoch = epoch;
        known.caller = caller;
        if (isReturn(action)) {
            note("a return by " + action.getClass().getSimpleName());
        } else {
            requireReach(known, from, action);
            // A refusal has no effect, and a repeat under a key may be answered at any time.
            if (!(result instanceof ActionResult.Refused || known.call.request() instanceof Action.Keyed)) {
                requireOrder(known, action, epoch);
            }
        }
        if (action instanceof Action.Query query && query.verb().removes()) {
            taken(known, query, result);
        } else if (action instanceof Action.Out && !(known.call.request() instanceof Action.Keyed)) {
            long held = run.hosts.owner(action.target().node()).node.counts().tuples();
            require(held <= run.net.capacity(action.target()), action, "went into a full space");
        } else if (action instanceof Action.Settle && result == ActionResult.MISSED) {
            note("a claim that had lapsed");
        }
        onEffect.run();
    }

    @Override
    public void completed(Call call, ActionResult result) {
        CallRecord known = records.get(call);
        known.isOpen = false;
        say("completed", call.process().self(), call.number(), result);
        if (!(call.process().code() instanceof Script) || isMuted || call.select() != null) {
            return;
        }
        if (result == ActionResult.DONE && call.action() instanceof Action.Out out) {
            accounts.acknowledged(out.tupleValue());
        } else if (call.action() instanceof Action.Query query && query.verb().removes()) {
            tuples(result).forEach(accounts::kept);
        } else if (result instanceof ActionResult.Selected selected) {
            tuples(selected.result()).forEach(accounts::kept);
        } else if (result instanceof ActionResult.Leased leased) {
            claimedByScripts.put(leased.claim(), leased.tupleValue());
        } else if (result == ActionResult.DONE && isCommit(call.action())) {
            ((Action.Settle) call.action()).results().forEach(accounts::acknowledged);
        }
    }

    @Override
    public void ended(LocalProcess process, boolean wasKilled) {
        if (!wasKilled) {
            return;
        }
        if (process.code() instanceof Script && !isMuted) {
            long fault = lastFault.get(process.self().node());
            for (CallRecord known : records.values()) {
                if (known.call.process().equals(process) && isWaitingTake(known.call.action())) {
                    known.taken.forEach(tupleValue -> require(
                            accounts.of(tupleValue).firstEvent < fault,
                            known.call.action(),
                            "swallowed a tuple after its death"));
                }
            }
        }
        killed.add(process);
    }

    private void taken(CallRecord known, Action.Query query, ActionResult result) {
        known.taken.addAll(tuples(result));
        Death death = deaths.get(known.caller);
        if (death == null) {
            return;
        }
        note("a take by a host that had died unnoticed");
        for (TupleValue tupleValue : tuples(result)) {
            TupleAccounts.Account account = accounts.of(tupleValue);
            account.isExcused = true;
            // A request that is still on its way, or that a paused node has not read, is not one that waits.
            boolean mayBeNew = run.events.now() < death.nanos() + LONGEST_FLIGHT
                    || everPaused.contains(query.target().node());
            boolean wasWoken =
                    account.firstEvent > death.event() && account.messagesBefore.equals(messagesAt(query.target()));
            require(mayBeNew && !wasWoken, query, "swallowed a tuple after its host had died");
        }
    }

    /** Tells the lives of a node apart too. */
    private List<Long> messagesAt(Loc where) {
        SimNode owner = run.hosts.owner(where.node());
        return owner == null
                ? List.of()
                : List.of(owner.node.endpoint().host(), owner.node.counts().received());
    }

    private void requireReach(CallRecord known, Loc from, Action.Directed action) {
        FabricSnapshot now = run.fabric.snapshot();
        require(run.fabric.obstacle(now, from, action.target()) == null, action, "took effect without reach");
        require(!now.of(action.target()).paused(), action, "took effect at a paused node");
        boolean isVoid = known.call.process().code() != null && known.issued < lastPurge.getOrDefault(from.node(), 0L);
        // The reads of a select stay until its remote take is withdrawn. They change nothing.
        boolean isSelectsRead = known.call.select() != null && known.call.onlyLooks();
        require(!isVoid || isSelectsRead, action, "took effect after the crash of its process");
    }

    /** No {@code out} takes effect after a later one of its process, or for a {@code .klaim} process a later action. */
    private void requireOrder(CallRecord known, Action.Directed action, int epoch) {
        boolean puts = action instanceof Action.Out || action instanceof Action.Put;
        List<Object> channel = List.of(known.call.process(), action.target(), epoch);
        long last = lastInOrder.getOrDefault(channel, 0L);
        require(!puts || last < known.issued, action, "was overtaken");
        if (puts || known.call.process().code() instanceof Script) {
            lastInOrder.put(channel, Math.max(last, known.issued));
        }
    }

    private void require(boolean promise, Action action, String breach) {
        if (!promise) {
            complaints.add(TextEscapes.clipped(action.toString(), 100) + " " + breach);
        }
    }

    private static boolean isReturn(Action action) {
        return action instanceof Action.Directed directed && !directed.needsReach();
    }

    private static boolean isCommit(Action action) {
        return action instanceof Action.Settle settle && settle.how() == Action.Settlement.COMMIT;
    }

    private static boolean isWaitingTake(Action action) {
        return action instanceof Action.Query query && query.verb() == Action.Verb.IN;
    }

    private static List<TupleValue> tuples(ActionResult result) {
        return switch (result) {
            case ActionResult.Found found -> List.of(found.tupleValue());
            case ActionResult.FoundAll all ->
                all.matches().stream().map(ActionResult.Found::tupleValue).toList();
            default -> List.of();
        };
    }
}
