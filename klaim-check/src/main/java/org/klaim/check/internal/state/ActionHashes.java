package org.klaim.check.internal.state;

import java.util.ArrayList;
import java.util.List;
import org.klaim.internal.lang.run.StableHashes;
import org.klaim.internal.model.Action;
import org.klaim.internal.value.TupleValue;

/** Hashes actions, the same way in every JVM. See {@link StableHashes}. */
final class ActionHashes {
    private ActionHashes() {}

    static long fingerprint(long hash, Action action) {
        return StableHashes.add(
                hash,
                switch (action) {
                    case Action.Out out ->
                        List.of("out", out.target(), out.tupleValue().fields());
                    case Action.Query query ->
                        List.of(
                                query.verb().name(),
                                query.target(),
                                query.pattern().fields());
                    case Action.Eval eval -> List.of("eval", eval.target(), eval.code());
                    case Action.Relink relink -> List.of(relink.login(), relink.peer());
                    case Action.Choose choose -> List.of(choose.options());
                    case Action.Sleep sleep -> sleep.nanos();
                    case Action.Select select ->
                        select.branches().stream()
                                .map(branch -> fingerprint(0, branch))
                                .toList();
                    case Action.Put put ->
                        List.of(
                                put.target(),
                                put.entries().stream()
                                        .map(entry -> List.of(
                                                entry.tupleValue().fields(),
                                                entry.terms().toString()))
                                        .toList());
                    case Action.Claim claim ->
                        List.of("claim", claim.target(), claim.pattern().fields(), claim.leaseNanos());
                    case Action.Hold hold ->
                        List.of(
                                hold.target(),
                                hold.tupleValue().fields(),
                                hold.leaseNanos(),
                                hold.unless() == null ? "" : hold.unless().fields());
                    case Action.Settle settle ->
                        List.of(
                                settle.how().name(),
                                settle.target(),
                                settle.claim(),
                                settle.results().stream()
                                        .map(TupleValue::fields)
                                        .toList(),
                                settle.delayNanos(),
                                settle.reason());
                    case Action.Up up -> List.of("up", up.node());
                    case Action.Down down -> List.of("down", down.node());
                    case Action.Guarded guarded -> operands(guarded);
                    default -> action.toString();
                });
    }

    private static List<Object> operands(Action.Guarded action) {
        List<Object> operands = new ArrayList<>(List.of(action.when().asValue()));
        action.updates().forEach(update -> operands.add(update.value().asValue()));
        if (action instanceof Action.Send send) {
            send.values().forEach(value -> operands.add(value.asValue()));
            operands.add(send.to().asValue());
        } else if (action instanceof Action.Receive receive) {
            operands.add(receive.pattern().fields());
            operands.add(receive.from().asValue());
        }
        return operands;
    }
}
