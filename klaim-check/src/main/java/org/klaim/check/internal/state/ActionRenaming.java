package org.klaim.check.internal.state;

import java.util.Comparator;
import java.util.List;
import java.util.function.UnaryOperator;
import org.klaim.internal.lang.run.StableHashes;
import org.klaim.internal.lang.run.ValueRewriter;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.value.Code;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.value.TupleValue;

/** Replaces the localities in actions and their results, and hashes actions. */
public final class ActionRenaming {
    private ActionRenaming() {}

    public static Action renamed(Action action, UnaryOperator<Loc> rename) {
        return switch (action) {
            case Action.Out(Loc target, TupleValue tupleValue) ->
                new Action.Out(rename.apply(target), renamed(tupleValue, rename));
            case Action.Query(Action.Verb verb, Loc target, TemplateValue pattern) ->
                new Action.Query(verb, rename.apply(target), TemplateValue.of(renamed(pattern.fields(), rename)));
            case Action.Eval(Loc target, Code code) ->
                new Action.Eval(rename.apply(target), (Code) ValueRewriter.localities(code, rename));
            case Action.Relink(Loc peer, boolean login) -> new Action.Relink(rename.apply(peer), login);
            case Action.Choose(List<Object> options) -> new Action.Choose(List.of(renamed(options, rename)));
            default -> action;
        };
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
                    default -> action.toString();
                });
    }

    /** Whether it removes tuples. */
    public static boolean takes(Action action) {
        return action instanceof Action.Query query && query.verb().removes();
    }
}
