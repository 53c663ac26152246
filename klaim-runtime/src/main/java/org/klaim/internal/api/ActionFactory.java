package org.klaim.internal.api;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.klaim.Locality;
import org.klaim.Proc;
import org.klaim.Template;
import org.klaim.Tuple;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.AgentCall;
import org.klaim.internal.model.CompiledCode;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.model.RequestKey;
import org.klaim.internal.model.TupleEntry;
import org.klaim.internal.model.TupleTerms;
import org.klaim.internal.value.Code;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.MapValue;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.value.TupleValue;

/**
 * Turns the arguments of the Java API into actions on one target, within the net's limits, and reads their results.
 *
 * @param terms those of every tuple that an {@code out} adds
 * @param key the idempotency key of every action that adds or takes; null for none
 */
record ActionFactory(
        NetSpec net, Loc target, TupleTerms terms, @Nullable String key) {
    ActionFactory(NetSpec net, Loc target) {
        this(net, target, TupleTerms.NONE, null);
    }

    ActionFactory at(Loc other) {
        return new ActionFactory(net, other, terms, key);
    }

    ActionFactory expiring(Duration timeToLive) {
        return new ActionFactory(
                net, target, new TupleTerms(terms.delayNanos(), positive("a time to live", timeToLive), 0), key);
    }

    ActionFactory delayed(Duration delay) {
        return new ActionFactory(net, target, new TupleTerms(delay(delay), terms.ttlNanos(), 0), key);
    }

    ActionFactory idempotent(String newKey) {
        if (newKey.isEmpty()) {
            throw new IllegalArgumentException("an idempotency key cannot be empty");
        }
        return new ActionFactory(net, target, terms, newKey);
    }

    Action.Directed out(Object[] fields) {
        TupleValue tupleValue = tupleValue(fields);
        return keyed(
                terms.isNone()
                        ? new Action.Out(target, tupleValue)
                        : new Action.Put(target, List.of(new TupleEntry(tupleValue, terms))));
    }

    Action.Directed outAll(List<Tuple> tuples) {
        List<TupleEntry> entries = together("the tuples of one out", tuples).stream()
                .map(tupleValue -> new TupleEntry(tupleValue, terms))
                .toList();
        return keyed(new Action.Put(target, entries));
    }

    Action.Directed query(Action.Verb verb, Object[] template) {
        Action.Query query = new Action.Query(verb, target, pattern(template));
        return verb.removes() ? keyed(query) : query;
    }

    Action.Directed claim(Duration lease, Object[] template) {
        return keyed(new Action.Claim(target, pattern(template), positive("a lease", lease)));
    }

    Action.Hold hold(@Nullable Template rival, boolean waits, Duration lease, Object[] fields) {
        TemplateValue unless = rival == null ? null : pattern(new Object[] {rival});
        return new Action.Hold(target, tupleValue(fields), positive("a lease", lease), unless, waits);
    }

    Action.Watch watch(Object[] template) {
        return new Action.Watch(target, pattern(template));
    }

    Action.Settle commit(long claim, Tuple... results) {
        return new Action.Settle(
                Action.Settlement.COMMIT, target, claim, together("the results of one commit", Arrays.asList(results)));
    }

    static long delay(Duration delay) {
        if (delay.isNegative()) {
            throw new IllegalArgumentException("a delay cannot be negative, as " + delay + " is");
        }
        return Nanos.of(delay);
    }

    private static long positive(String what, Duration time) {
        if (!time.isPositive()) {
            throw new IllegalArgumentException(what + " must be longer than 0, not " + time);
        }
        return Nanos.of(time);
    }

    private Action.Directed keyed(Action.Directed action) {
        return key == null ? action : new Action.Keyed(RequestKey.of(key, fingerprinted(action)), action);
    }

    /** All that an action says. Its own text leaves out what a story does not need. */
    private static String fingerprinted(Action.Directed action) {
        return switch (action) {
            case Action.Put put -> put.entries() + "@" + put.target();
            case Action.Claim claim -> claim + " " + claim.leaseNanos();
            default -> action.toString();
        };
    }

    private List<TupleValue> together(String what, List<Tuple> tuples) {
        List<TupleValue> values =
                tuples.stream().map(tuple -> tupleValue(tuple)).toList();
        net.limits().weighTogether(what, values);
        return values;
    }

    Action.Directed eval(String name, Object[] arguments) {
        List<Object> values = tupleValue(arguments).fields();
        CompiledCode library = net.library();
        return eval(library.procs().contains(name) ? library.call(name, values) : new AgentCall(name, values));
    }

    Action.Directed eval(Proc process) {
        return eval((Code) tupleValue(process).get(0));
    }

    private Action.Directed eval(Code code) {
        net.limits().weighValue(code);
        return keyed(new Action.Eval(target, code));
    }

    Loc loc(Locality locality) {
        return (Loc) tupleValue(locality).get(0);
    }

    /** A name as a process at {@code self} understands it. */
    Loc loc(Loc self, String name) {
        if (net.node(self).bindings().get(name) instanceof Loc bound) {
            return bound;
        }
        return name.equals("self") ? self : net.locality(name);
    }

    static Tuple tuple(ActionResult result) {
        return PublicTypeConverter.tuple(((ActionResult.Found) result).tupleValue());
    }

    static Optional<Tuple> tupleIfAny(ActionResult result) {
        return result instanceof ActionResult.Found ? Optional.of(tuple(result)) : Optional.empty();
    }

    static List<Tuple> tuples(ActionResult result) {
        return ((ActionResult.FoundAll) result)
                .matches().stream().map(ActionFactory::tuple).toList();
    }

    TupleValue tupleValue(Object... fields) {
        TupleValue tupleValue = PublicTypeConverter.tupleValue(fields);
        if (!net.limits().isPlainlySmall(tupleValue.array())) {
            net.limits().weigh(tupleValue);
            checkLocalities(tupleValue.array());
        }
        return tupleValue;
    }

    TemplateValue pattern(Object[] fields) {
        return checked(PublicTypeConverter.pattern(fields));
    }

    TemplateValue checked(TemplateValue pattern) {
        if (!net.limits().isPlainlySmall(pattern.array())) {
            net.limits().weigh(pattern);
            checkLocalities(pattern.array());
        }
        return pattern;
    }

    void checkLocalities(Object[] values) {
        for (Object value : values) {
            if (value instanceof Loc loc && !isOfThisNet(loc)) {
                throw new IllegalArgumentException("the locality '" + loc + "' belongs to another net");
            } else if (value instanceof List<?> list) {
                checkLocalities(list.toArray());
            } else if (value instanceof MapValue map) {
                checkLocalities(map.flattened().toArray());
            } else if (value instanceof Code code) {
                checkLocalities(code.captured().toArray());
            }
        }
    }

    private boolean isOfThisNet(Loc loc) {
        return loc.node() < net.nodes().size()
                && net.node(loc).loc().toString().equals(loc.home().toString());
    }
}
