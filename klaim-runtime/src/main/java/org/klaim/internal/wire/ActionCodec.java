package org.klaim.internal.wire;

import java.util.List;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.value.Loc;

/** The actions that go to other nodes, and their results. */
record ActionCodec(ValueCodec values) {
    private static final int OUT = 0;
    private static final int QUERY = 1;
    private static final int EVAL = 2;
    private static final int CLAIM = 3;
    private static final int SETTLE = 4;
    private static final int GIVE_BACK = 5;

    private static final int DONE = 0;
    private static final int MISSED = 1;
    private static final int WITHDRAWN = 2;
    private static final int FOUND = 3;
    private static final int FOUND_ALL = 4;
    private static final int LEASED = 5;
    private static final int REFUSED = 6;

    private static final List<Action.Verb> VERBS = List.of(Action.Verb.values());
    private static final List<Action.Settlement> SETTLEMENTS = List.of(Action.Settlement.values());

    void action(WireEncoder out, Action.Directed action) {
        values.loc(out, action.target());
        switch (action) {
            case Action.Out put -> {
                out.tag(OUT);
                values.tupleValue(out, put.tupleValue());
            }
            case Action.Query query -> {
                out.tag(QUERY);
                out.number(VERBS.indexOf(query.verb()));
                values.pattern(out, query.pattern());
            }
            case Action.Eval eval -> {
                out.tag(EVAL);
                values.value(out, eval.code());
            }
            case Action.Claim claim -> {
                out.tag(CLAIM);
                values.pattern(out, claim.pattern());
                out.number(claim.leaseNanos());
            }
            case Action.Settle settle -> {
                out.tag(SETTLE);
                out.number(SETTLEMENTS.indexOf(settle.how()));
                out.number(settle.claim());
                out.list(settle.results(), tupleValue -> values.tupleValue(out, tupleValue));
            }
            case Action.GiveBack back -> {
                out.tag(GIVE_BACK);
                found(out, back.found());
            }
        }
    }

    Action.Directed action(WireDecoder in) {
        Loc target = values.loc(in);
        int tag = in.tag();
        return switch (tag) {
            case OUT -> new Action.Out(target, values.tupleValue(in));
            case QUERY -> new Action.Query(in.choice(VERBS), target, values.pattern(in));
            case EVAL -> new Action.Eval(target, values.code(in));
            case CLAIM -> new Action.Claim(target, values.pattern(in), in.natural());
            case SETTLE ->
                new Action.Settle(in.choice(SETTLEMENTS), target, in.number(), in.list(() -> values.tupleValue(in)));
            case GIVE_BACK -> new Action.GiveBack(target, found(in));
            default -> throw WireDecoder.unknown("action", tag);
        };
    }

    void result(WireEncoder out, ActionResult result) {
        switch (result) {
            case ActionResult.Plain plain ->
                out.tag(
                        switch (plain) {
                            case DONE -> DONE;
                            case MISSED -> MISSED;
                            case WITHDRAWN -> WITHDRAWN;
                        });
            case ActionResult.Found found -> {
                out.tag(FOUND);
                found(out, found);
            }
            case ActionResult.FoundAll all -> {
                out.tag(FOUND_ALL);
                matches(out, all.matches());
            }
            case ActionResult.Leased leased -> {
                out.tag(LEASED);
                values.tupleValue(out, leased.tupleValue());
                out.number(leased.claim());
            }
            case ActionResult.Refused refused -> {
                out.tag(REFUSED);
                out.text(refused.reason());
            }
            case ActionResult.Value value -> throw new IllegalStateException("new and choose never leave their node");
        }
    }

    ActionResult result(WireDecoder in) {
        int tag = in.tag();
        return switch (tag) {
            case DONE -> ActionResult.DONE;
            case MISSED -> ActionResult.MISSED;
            case WITHDRAWN -> ActionResult.WITHDRAWN;
            case FOUND -> found(in);
            case FOUND_ALL -> new ActionResult.FoundAll(matches(in));
            case LEASED -> new ActionResult.Leased(values.tupleValue(in), in.natural());
            case REFUSED -> new ActionResult.Refused(in.text());
            default -> throw WireDecoder.unknown("result", tag);
        };
    }

    void matches(WireEncoder out, List<ActionResult.Found> matches) {
        out.list(matches, found -> found(out, found));
    }

    List<ActionResult.Found> matches(WireDecoder in) {
        return in.list(() -> found(in));
    }

    private void found(WireEncoder out, ActionResult.Found found) {
        values.tupleValue(out, found.tupleValue());
        out.number(found.age());
    }

    private ActionResult.Found found(WireDecoder in) {
        return new ActionResult.Found(values.tupleValue(in), in.natural());
    }
}
