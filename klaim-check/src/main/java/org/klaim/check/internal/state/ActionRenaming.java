package org.klaim.check.internal.state;

import java.util.Comparator;
import java.util.List;
import java.util.function.UnaryOperator;
import org.klaim.internal.lang.run.ValueRewriter;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.AttributeExpr;
import org.klaim.internal.model.AttributeUpdate;
import org.klaim.internal.model.Attributes;
import org.klaim.internal.model.Broadcast;
import org.klaim.internal.model.TupleEntry;
import org.klaim.internal.value.Code;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.value.TupleValue;

/** Replaces the localities in actions, their results, messages and attributes. */
public final class ActionRenaming {
    private ActionRenaming() {}

    /** For the action of a process at {@code from}, whose node is part of the name of a lease. */
    public static Action renamed(Action action, Loc from, UnaryOperator<Loc> rename) {
        return action instanceof Action.Settle settle
                ? new Action.Settle(
                        settle.how(),
                        rename.apply(settle.target()),
                        rename.apply(from.fresh(settle.claim())).secret(),
                        settle.results().stream()
                                .map(result -> renamed(result, rename))
                                .toList(),
                        settle.delayNanos(),
                        settle.reason())
                : renamed(action, rename);
    }

    /** For an action that names no lease. */
    public static Action renamed(Action action, UnaryOperator<Loc> rename) {
        return switch (action) {
            case Action.Out(Loc target, TupleValue tupleValue) ->
                new Action.Out(rename.apply(target), renamed(tupleValue, rename));
            case Action.Query(Action.Verb verb, Loc target, TemplateValue pattern) ->
                new Action.Query(verb, rename.apply(target), renamed(pattern, rename));
            case Action.Eval(Loc target, Code code) ->
                new Action.Eval(rename.apply(target), (Code) ValueRewriter.localities(code, rename));
            case Action.Relink(Loc peer, boolean login) -> new Action.Relink(rename.apply(peer), login);
            case Action.Choose(List<Object> options) -> new Action.Choose(List.of(renamed(options, rename)));
            case Action.Put(Loc target, List<TupleEntry> entries) ->
                new Action.Put(
                        rename.apply(target),
                        entries.stream()
                                .map(entry -> new TupleEntry(renamed(entry.tupleValue(), rename), entry.terms()))
                                .toList());
            case Action.Claim(Loc target, TemplateValue pattern, long lease) ->
                new Action.Claim(rename.apply(target), renamed(pattern, rename), lease);
            case Action.Hold(Loc target, TupleValue tupleValue, long lease, TemplateValue unless, boolean waits) ->
                new Action.Hold(
                        rename.apply(target),
                        renamed(tupleValue, rename),
                        lease,
                        unless == null ? null : renamed(unless, rename),
                        waits);
            case Action.Select(List<Action> branches) ->
                new Action.Select(
                        branches.stream().map(branch -> renamed(branch, rename)).toList());
            case Action.Up(Loc node) -> new Action.Up(rename.apply(node));
            case Action.Down(Loc node) -> new Action.Down(rename.apply(node));
            case Action.Guarded guarded -> renamedGuarded(guarded, rename);
            default -> action;
        };
    }

    private static Action renamedGuarded(Action.Guarded action, UnaryOperator<Loc> rename) {
        AttributeExpr when = renamed(action.when(), rename);
        List<AttributeUpdate> updates = action.updates().stream()
                .map(update -> new AttributeUpdate(update.name(), renamed(update.value(), rename)))
                .toList();
        return switch (action) {
            case Action.Send send ->
                new Action.Send(
                        when,
                        send.values().stream()
                                .map(value -> renamed(value, rename))
                                .toList(),
                        renamed(send.to(), rename),
                        updates);
            case Action.Receive receive ->
                new Action.Receive(when, renamed(receive.pattern(), rename), renamed(receive.from(), rename), updates);
            case Action.Await unused -> new Action.Await(when, updates);
        };
    }

    public static Broadcast renamed(Broadcast message, UnaryOperator<Loc> rename) {
        return new Broadcast(
                rename.apply(message.from()),
                renamed(message.values(), rename),
                renamed(message.sender(), rename),
                renamed(message.to(), rename),
                renamed(message.bound(), rename));
    }

    public static Attributes renamed(Attributes attributes, UnaryOperator<Loc> rename) {
        return attributes.values().isEmpty()
                ? attributes
                : attributes.map(value -> ValueRewriter.localities(value, rename));
    }

    private static AttributeExpr renamed(AttributeExpr expression, UnaryOperator<Loc> rename) {
        return expression.withValue(ValueRewriter.localities(expression.asValue(), rename));
    }

    private static TemplateValue renamed(TemplateValue pattern, UnaryOperator<Loc> rename) {
        return TemplateValue.of(renamed(pattern.fields(), rename));
    }

    public static ActionResult renamed(ActionResult result, UnaryOperator<Loc> rename) {
        return switch (result) {
            case ActionResult.Found found -> new ActionResult.Found(renamed(found.tupleValue(), rename), 0);
            case ActionResult.FoundAll(List<ActionResult.Found> all) ->
                new ActionResult.FoundAll(all.stream()
                        .map(each -> (ActionResult.Found) renamed(each, rename))
                        .sorted(Comparator.comparing(ActionResult.Found::tupleValue))
                        .toList());
            case ActionResult.Value(Object value) -> new ActionResult.Value(ValueRewriter.localities(value, rename));
            case ActionResult.Leased(TupleValue tupleValue, long lease, int attempt) ->
                new ActionResult.Leased(renamed(tupleValue, rename), lease, attempt);
            case ActionResult.Selected(int branch, ActionResult inner) ->
                new ActionResult.Selected(branch, renamed(inner, rename));
            default -> result;
        };
    }

    public static TupleValue renamed(TupleValue tupleValue, UnaryOperator<Loc> rename) {
        return TupleValue.of(renamed(tupleValue.fields(), rename));
    }

    private static Object[] renamed(List<Object> values, UnaryOperator<Loc> rename) {
        Object[] renamed = new Object[values.size()];
        for (int i = 0; i < renamed.length; i++) {
            renamed[i] = ValueRewriter.localities(values.get(i), rename);
        }
        return renamed;
    }
}
