package org.klaim.internal.api;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.klaim.Locality;
import org.klaim.Proc;
import org.klaim.Tuple;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.AgentCall;
import org.klaim.internal.model.CompiledCode;
import org.klaim.internal.model.LimitException;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.value.Code;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.MapValue;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.value.TupleValue;

/** Turns the arguments of the Java API into actions on one target, within the net's limits, and reads their results. */
record ActionFactory(NetSpec net, Loc target) {
    Action.Out out(Object[] fields) {
        return new Action.Out(target, tupleValue(fields));
    }

    Action.Query query(Action.Verb verb, Object[] template) {
        return new Action.Query(verb, target, pattern(template));
    }

    Action.Claim claim(Duration lease, Object[] template) {
        if (!lease.isPositive()) {
            throw new IllegalArgumentException("a lease must be longer than 0, not " + lease);
        }
        return new Action.Claim(target, pattern(template), Nanos.of(lease));
    }

    Action.Settle settle(Action.Settlement how, long claim, Tuple... results) {
        List<TupleValue> data =
                Arrays.stream(results).map(tuple -> tupleValue(tuple)).toList();
        int most = net.limits().tupleBytes();
        if (data.stream()
                                .mapToLong(
                                        tupleValue -> Long.BYTES + net.limits().weigh(tupleValue))
                                .sum()
                        - Long.BYTES
                > most) {
            throw new LimitException("the results of one commit are too large together", "tuple-bytes", most);
        }
        return new Action.Settle(how, target, claim, data);
    }

    Action.Eval eval(String name, Object[] arguments) {
        List<Object> values = tupleValue(arguments).fields();
        CompiledCode library = net.library();
        return eval(library.procs().contains(name) ? library.call(name, values) : new AgentCall(name, values));
    }

    Action.Eval eval(Proc process) {
        return eval((Code) tupleValue(process).get(0));
    }

    private Action.Eval eval(Code code) {
        net.limits().weighValue(code);
        return new Action.Eval(target, code);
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

    private TupleValue tupleValue(Object... fields) {
        TupleValue tupleValue = PublicTypeConverter.tupleValue(fields);
        if (!net.limits().isPlainlySmall(tupleValue.array())) {
            net.limits().weigh(tupleValue);
            checkLocalities(tupleValue.array());
        }
        return tupleValue;
    }

    private TemplateValue pattern(Object[] fields) {
        TemplateValue pattern = PublicTypeConverter.pattern(fields);
        if (!net.limits().isPlainlySmall(pattern.array())) {
            net.limits().weigh(pattern);
            checkLocalities(pattern.array());
        }
        return pattern;
    }

    private void checkLocalities(Object[] values) {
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
