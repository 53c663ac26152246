package org.klaim.internal.wire;

import java.util.List;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.CursorEntry;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.model.RequestKey;
import org.klaim.internal.model.TupleEntry;
import org.klaim.internal.model.TupleTerms;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TemplateValue;

/** The actions that go to other nodes, and their results. */
record ActionCodec(ValueCodec values) {
    private static final int OUT = 0;
    private static final int QUERY = 1;
    private static final int EVAL = 2;
    private static final int CLAIM = 3;
    private static final int SETTLE = 4;
    private static final int GIVE_BACK = 5;
    private static final int PUT = 6;
    private static final int HOLD = 7;
    private static final int WATCH = 8;
    private static final int EXPORT = 9;
    private static final int FETCH = 10;
    private static final int CLOSE_CURSOR = 11;
    private static final int KEYED = 12;
    private static final int REVOKE = 13;
    private static final int DELEGATE = 14;
    private static final int LISTEN = 15;
    private static final int READ_ATTRIBUTES = 16;

    private static final int DONE = 0;
    private static final int MISSED = 1;
    private static final int WITHDRAWN = 2;
    private static final int FOUND = 3;
    private static final int FOUND_ALL = 4;
    private static final int LEASED = 5;
    private static final int REFUSED = 6;
    private static final int HELD = 7;
    private static final int PAGE = 8;

    private static final List<Action.Verb> VERBS = List.of(Action.Verb.values());
    private static final List<Action.Settlement> SETTLEMENTS = List.of(Action.Settlement.values());
    private static final List<CursorEntry.Kind> ENTRY_KINDS = List.of(CursorEntry.Kind.values());

    void action(WireEncoder out, Action.Directed action) {
        values.loc(out, action.target());
        body(out, action);
    }

    private void body(WireEncoder out, Action.Directed action) {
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
                out.signed(settle.delayNanos());
                out.text(settle.reason());
            }
            case Action.Put put -> {
                out.tag(PUT);
                out.list(put.entries(), entry -> {
                    values.tupleValue(out, entry.tupleValue());
                    terms(out, entry.terms());
                });
            }
            case Action.Hold hold -> {
                out.tag(HOLD);
                values.tupleValue(out, hold.tupleValue());
                out.number(hold.leaseNanos());
                TemplateValue unless = hold.unless();
                out.flag(unless != null);
                if (unless != null) {
                    values.pattern(out, unless);
                }
                out.flag(hold.waits());
            }
            case Action.Watch watch -> {
                out.tag(WATCH);
                values.pattern(out, watch.pattern());
            }
            case Action.Export export -> out.tag(EXPORT);
            case Action.Delegate delegate -> {
                out.tag(DELEGATE);
                new AttributeCodec(values).action(out, delegate.action());
            }
            case Action.Listen listen -> {
                out.tag(LISTEN);
                new AttributeCodec(values).action(out, listen.receive());
            }
            case Action.ReadAttributes read -> out.tag(READ_ATTRIBUTES);
            case Action.Fetch fetch -> {
                out.tag(FETCH);
                out.number(fetch.cursor());
                out.number(fetch.position());
            }
            case Action.CloseCursor close -> {
                out.tag(CLOSE_CURSOR);
                out.number(close.cursor());
            }
            case Action.Keyed keyed -> {
                out.tag(KEYED);
                key(out, keyed.key());
                body(out, keyed.action());
            }
            case Action.Revoke revoke -> {
                out.tag(REVOKE);
                key(out, revoke.key());
                out.number(revoke.answer());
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
        return tag == KEYED ? new Action.Keyed(key(in), body(in, target, in.tag())) : body(in, target, tag);
    }

    private Action.Directed body(WireDecoder in, Loc target, int tag) {
        return switch (tag) {
            case OUT -> new Action.Out(target, values.tupleValue(in));
            case QUERY -> new Action.Query(in.choice(VERBS), target, values.pattern(in));
            case EVAL -> new Action.Eval(target, values.code(in));
            case CLAIM -> new Action.Claim(target, values.pattern(in), in.natural());
            case SETTLE ->
                new Action.Settle(
                        in.choice(SETTLEMENTS),
                        target,
                        in.number(),
                        in.list(() -> values.tupleValue(in)),
                        in.signed(),
                        in.text());
            case PUT -> new Action.Put(target, in.list(() -> new TupleEntry(values.tupleValue(in), terms(in))));
            case HOLD ->
                new Action.Hold(
                        target, values.tupleValue(in), in.natural(), in.flag() ? values.pattern(in) : null, in.flag());
            case WATCH -> new Action.Watch(target, values.pattern(in));
            case EXPORT -> new Action.Export(target);
            case DELEGATE -> new Action.Delegate(target, new AttributeCodec(values).action(in));
            case LISTEN -> new Action.Listen(target, new AttributeCodec(values).receive(in));
            case READ_ATTRIBUTES -> new Action.ReadAttributes(target);
            case FETCH -> new Action.Fetch(target, in.natural(), in.natural());
            case CLOSE_CURSOR -> new Action.CloseCursor(target, in.natural());
            case REVOKE -> new Action.Revoke(target, key(in), in.number());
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
                out.number(leased.attempt());
            }
            case ActionResult.Held held -> {
                out.tag(HELD);
                out.number(held.lease());
                out.number(held.fence());
            }
            case ActionResult.Page page -> {
                out.tag(PAGE);
                out.number(page.cursor());
                out.list(page.entries(), entry -> {
                    out.number(ENTRY_KINDS.indexOf(entry.kind()));
                    values.tupleValue(out, entry.tupleValue());
                    terms(out, entry.terms());
                });
                out.flag(page.last());
            }
            case ActionResult.Refused refused -> {
                out.tag(REFUSED);
                out.text(refused.reason());
            }
            case ActionResult.Selected selected -> throw new IllegalStateException("a select never leaves its node");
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
            case LEASED -> new ActionResult.Leased(values.tupleValue(in), in.natural(), in.small());
            case HELD -> new ActionResult.Held(in.natural(), in.natural());
            case PAGE ->
                new ActionResult.Page(
                        in.natural(),
                        in.list(() -> new CursorEntry(in.choice(ENTRY_KINDS), values.tupleValue(in), terms(in))),
                        in.flag());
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
        terms(out, found.terms());
    }

    private ActionResult.Found found(WireDecoder in) {
        return new ActionResult.Found(values.tupleValue(in), in.natural(), terms(in));
    }

    private static void terms(WireEncoder out, TupleTerms terms) {
        out.flag(!terms.isNone());
        if (!terms.isNone()) {
            out.number(terms.delayNanos());
            orNever(out, terms.ttlNanos());
            out.number(terms.failures());
        }
    }

    private static TupleTerms terms(WireDecoder in) {
        return in.flag() ? new TupleTerms(in.natural(), orNever(in), in.small()) : TupleTerms.NONE;
    }

    /** A time that is usually {@link Nanos#NEVER}, which then takes one byte. */
    static void orNever(WireEncoder out, long nanos) {
        out.number(nanos == Nanos.NEVER ? 0 : nanos + 1);
    }

    static long orNever(WireDecoder in) {
        long shifted = in.natural();
        return shifted == 0 ? Nanos.NEVER : shifted - 1;
    }

    static void key(WireEncoder out, RequestKey key) {
        out.number(key.client());
        out.number(key.sequence());
        out.number(key.fingerprint());
        out.number(key.acknowledged());
    }

    static RequestKey key(WireDecoder in) {
        return new RequestKey(in.number(), in.natural(), in.number(), in.natural());
    }
}
