package org.klaim.internal.sim;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.klaim.internal.fabric.FabricSnapshot;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.node.Node;
import org.klaim.internal.node.calling.Call;
import org.klaim.internal.replica.JournalRecord;
import org.klaim.internal.replica.ReplicaState;
import org.klaim.internal.text.TextEscapes;
import org.klaim.internal.transport.Message;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.value.TupleValue;

/** Inspects a net that has come to rest: whatever waits must have a reason to, and nothing may be left over. */
record RestStateInspector(SimulatedRun run, Consumer<String> complain) {
    private static final int MOST_EVENTS = 100_000;
    private static final Set<String> PASSING =
            Set.of("Call", "RemoteRequest", "Offer", "Timer", "Cursor", "Waiter", "Weighed");

    private static final Set<String> EMPTY_AT_REST = Set.of("lines", "parts");

    private static final ClassValue<List<Field>> FIELDS = new ClassValue<>() {
        @Override
        protected List<Field> computeValue(Class<?> type) {
            return Stream.<Class<?>>iterate(type, Objects::nonNull, Class::getSuperclass)
                    .filter(owner -> owner.getName().matches("org\\.klaim\\.internal\\.(node|transport|space)\\..*"))
                    .flatMap(owner -> Arrays.stream(owner.getDeclaredFields()))
                    .filter(field -> !Modifier.isStatic(field.getModifiers())
                            && !field.getType().isPrimitive())
                    .filter(Field::trySetAccessible)
                    .toList();
        }
    };

    void requireReason(Call call) {
        FabricSnapshot now = run.fabric.snapshot();
        Loc from = call.process().self();
        boolean hasReason = switch (call.action()) {
            case Action.Relink relink -> run.fabric.obstacle(now, from, relink) != null;

            // Each of its branches is a call that needs a reason of its own.
            case Action.Select select -> true;
            case Action.Down down -> now.of(down.node()).up();
            case Action.Directed action when !hasReach(call) -> true;
            case Action.Query query -> query.verb().waits() && lacks(query.target(), query.pattern());
            case Action.Claim claim -> lacks(claim.target(), claim.pattern());
            case Action.Out out -> isFull(out.target());
            case Action.Fetch fetch -> true;
            default -> false;
        };
        if (!hasReason) {
            complain.accept(
                    TextEscapes.clipped(call.action().toString(), 100) + " at " + from + " could go on, and waits");
        }
    }

    boolean hasReach(Call call) {
        Loc target = ((Action.Directed) call.action()).target();
        return run.fabric.obstacle(run.fabric.snapshot(), call.process().self(), target) == null;
    }

    /** Stops every node, lets the last messages arrive, and looks for what was not let go of. */
    void requireNone(boolean searchMemory) {
        drain();
        run.hosts.all().forEach(this::requireTrueCopy);
        for (SimNode simNode : run.hosts.all()) {
            simNode.node.stop("the test is over");
            simNode.settle();
        }
        drain();
        for (SimNode simNode : run.hosts.all()) {
            Node node = simNode.node;
            boolean isUp = run.fabric.snapshot().statuses().get(simNode.index).up();
            boolean keepsEmptyBoxes =
                    isUp && node.localities().stream().anyMatch(where -> where.isFresh() && lacks(where, null));
            if (!node.isDrained() || !node.isAtRest() || keepsEmptyBoxes) {
                complain.accept(node.endpoint() + " has unfinished business");
            } else if (searchMemory) {
                search(node, "node", Collections.newSetFromMap(new IdentityHashMap<>()));
            }
        }
    }

    private void requireTrueCopy(SimNode simNode) {
        ReplicaState replica = run.hosts.replica(simNode.index);
        if (replica == null || simNode.node.endpoint().isGuest()) {
            return;
        }
        Set<TupleValue> stored = new HashSet<>();
        for (JournalRecord record : replica.records()) {
            if (record instanceof JournalRecord.Stored tuple) {
                stored.add(tuple.tupleValue());
            } else if (record instanceof JournalRecord.Answered
                    || (record instanceof JournalRecord.Tracked tracked && tracked.lease() != 0)) {
                complain.accept(
                        "the copy of n" + simNode.index + " still has " + TextEscapes.clipped(record.toString(), 200));
            }
        }
        simNode.node.localities().stream()
                .flatMap(where -> simNode.node.tuples(where, null).stream())
                .filter(tupleValue -> !stored.remove(tupleValue))
                .forEach(tupleValue -> complain.accept("the copy lacks " + TupleAccounts.brief(tupleValue)));
        stored.forEach(tupleValue -> complain.accept("only the copy has " + TupleAccounts.brief(tupleValue)));
    }

    private void drain() {
        for (int events = 0; run.events.next() != Nanos.NEVER; events++) {
            if (events == MOST_EVENTS) {
                complain.accept("the protocol never falls silent");
                return;
            }
            run.events.proceed();
        }
    }

    private void search(Object object, String path, Set<Object> visited) {
        if (object == null || !visited.add(object)) {
            return;
        }
        if (object instanceof Call
                || object instanceof Message
                || PASSING.contains(object.getClass().getSimpleName())) {
            complain.accept(path + " still holds a " + object.getClass().getName());
        } else if (object instanceof Map<?, ?> map) {
            if (!map.isEmpty() && EMPTY_AT_REST.contains(path)) {
                complain.accept(path + " is not empty");
            }
            search(List.copyOf(map.values()), path, visited);
        } else if (object instanceof Collection<?> collection) {
            collection.forEach(element -> search(element, path, visited));
        } else if (object instanceof Object[] array) {
            search(Arrays.asList(array), path, visited);
        } else {
            for (Field field : FIELDS.get(object.getClass())) {
                try {
                    search(field.get(object), field.getName(), visited);
                } catch (IllegalAccessException e) {
                    throw new LinkageError(field.toString(), e);
                }
            }
        }
    }

    private boolean lacks(Loc where, TemplateValue pattern) {
        return run.view.tuples(where, pattern).isEmpty();
    }

    private boolean isFull(Loc where) {
        return run.hosts.owner(where.node()).node.counts().tuples() >= run.net.capacity(where);
    }
}
