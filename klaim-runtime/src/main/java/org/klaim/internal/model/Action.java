package org.klaim.internal.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.value.Code;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.value.TupleValue;
import org.klaim.internal.value.Values;

/** One atomic step that a process asks for. Each kind names the {@link ActionResult} that answers it. */
public sealed interface Action {
    /** Whether it waits for a message: it is a {@code receive}, or has one as a branch. */
    default boolean listens() {
        return false;
    }

    /** An action on the space of a locality, which waits for reach. */
    sealed interface Directed extends Action {
        Loc target();

        /** Whether it is a new action. Nothing but the loss of their node stops those that only give something up. */
        default boolean needsReach() {
            return true;
        }
    }

    /** Answered by {@link ActionResult#DONE}. */
    record Out(Loc target, TupleValue tupleValue) implements Directed {
        @Override
        public String toString() {
            return "out" + tupleValue + "@" + target;
        }
    }

    /** An {@code out} of several tuples in one step, or of tuples with terms. Answered by {@link ActionResult#DONE}. */
    record Put(Loc target, List<TupleEntry> entries) implements Directed {
        /** The answer of a node whose capacity is less than the number of tuples. */
        public ActionResult refusal(long capacity) {
            return new ActionResult.Refused(entries.size() + " tuples cannot go into " + target.home()
                    + " at once: its capacity is " + capacity);
        }

        @Override
        public String toString() {
            return entries.size() == 1
                    ? "out" + entries.getFirst().tupleValue() + "@" + target
                            + entries.getFirst().terms()
                    : "out" + entries.stream().map(TupleEntry::tupleValue).toList() + "@" + target;
        }
    }

    /** Answered by {@link ActionResult.Found} or {@link ActionResult#MISSED}, or in bulk by {@link ActionResult.FoundAll}. */
    record Query(Verb verb, Loc target, TemplateValue pattern) implements Directed {
        @Override
        public String toString() {
            return verb.toString() + pattern + "@" + target;
        }
    }

    /** Answered by {@link ActionResult#DONE}. */
    record Eval(Loc target, Code code) implements Directed {
        @Override
        public String toString() {
            return "eval(" + Values.show(code) + ")@" + target;
        }
    }

    /** A leased take, answered by {@link ActionResult.Leased}.  */
    record Claim(Loc target, TemplateValue pattern, long leaseNanos) implements Directed {
        @Override
        public String toString() {
            return "claim" + pattern + "@" + target;
        }
    }

    /**
     * Adds a tuple on a lease, which others can read and cannot take. Answered by {@link ActionResult.Held}.
     *
     * @param unless what no visible tuple may match at that moment; null for no condition
     * @param waits whether a match makes it wait, or is answered by {@link ActionResult#MISSED}
     */
    record Hold(
            Loc target,
            TupleValue tupleValue,
            long leaseNanos,
            @Nullable TemplateValue unless,
            boolean waits) implements Directed {
        @Override
        public String toString() {
            return "hold" + tupleValue + "@" + target + (unless == null ? "" : " unless " + unless);
        }
    }

    /**
     * Ends or extends the lease of a claim or a hold. Answered by {@link ActionResult#DONE}, or by {@link
     * ActionResult#MISSED} once it has lapsed.
     *
     * @param results what a commit adds
     * @param delayNanos how long a released tuple stays out of sight, or {@link #BACKOFF}
     * @param reason why it was released, for its dead letter
     */
    record Settle(Settlement how, Loc target, long claim, List<TupleValue> results, long delayNanos, String reason)
            implements Directed {
        /** Leaves the delay to the node. */
        public static final long BACKOFF = -1;

        public Settle(Settlement how, Loc target, long claim, List<TupleValue> results) {
            this(how, target, claim, results, BACKOFF, "");
        }

        public static Settle of(Settlement how, Loc target, long claim) {
            return new Settle(how, target, claim, List.of());
        }

        @Override
        public boolean needsReach() {
            return how == Settlement.COMMIT || how == Settlement.RENEW;
        }

        @Override
        public String toString() {
            String details =
                    !results.isEmpty() ? results.toString() : "(" + (reason.isEmpty() ? "" : Values.show(reason)) + ")";
            return how.name().toLowerCase(Locale.ROOT) + details + "@" + target;
        }
    }

    /** Opens a cursor on the matches that are there, and on each later change. Answered by its first {@link ActionResult.Page}. */
    record Watch(Loc target, TemplateValue pattern) implements Directed {
        @Override
        public String toString() {
            return "watch" + pattern + "@" + target;
        }
    }

    /** Opens a cursor on all tuples of this moment but the held ones, oldest first. Answered by its first {@link ActionResult.Page}. */
    record Export(Loc target) implements Directed {
        @Override
        public String toString() {
            return "export@" + target;
        }
    }

    /**
     * Waits for the next {@link ActionResult.Page} of a cursor, and can be repeated. It is refused once the cursor has ended.
     *
     * @param position how many entries the caller has had so far
     */
    record Fetch(Loc target, long cursor, long position) implements Directed {
        @Override
        public String toString() {
            return "watch@" + target;
        }
    }

    /** Ends a watch or an export. Answered by {@link ActionResult#DONE}. */
    record CloseCursor(Loc target, long cursor) implements Directed {
        @Override
        public boolean needsReach() {
            return false;
        }

        @Override
        public String toString() {
            return "stop watching@" + target;
        }
    }

    /**
     * Any other action under an idempotency key. A repeat gets the first answer and has no effect, and another action
     * under the same key gets {@link ActionResult#KEY_REUSED}. A refusal or a withdrawal is not remembered.
     */
    record Keyed(RequestKey key, Directed action) implements Directed {
        public Keyed {
            if (action instanceof Keyed) {
                throw new IllegalArgumentException("an action has one key at most");
            }
        }

        @Override
        public Loc target() {
            return action.target();
        }

        @Override
        public boolean needsReach() {
            return action.needsReach();
        }

        @Override
        public String toString() {
            return action.toString();
        }
    }

    /**
     * Says that an answer to a {@link Keyed} take reached nobody. If that holds for every time it was given, the node undoes
     * the take and forgets the key. Answered by {@link ActionResult#DONE} if it did.
     *
     * @param answer which answer, by {@link GiveBacks#identify}: a node that has lost the key may have given another since
     */
    record Revoke(Loc target, RequestKey key, long answer) implements Directed {
        /** For the only user of a key, when none of its answers was used. */
        public static final long ANY_ANSWER = 0;

        @Override
        public boolean needsReach() {
            return false;
        }

        @Override
        public String toString() {
            return "give back@" + target;
        }
    }

    /** Returns a tuple whose taker had given up, to its old place in line. It needs no reach. */
    record GiveBack(Loc target, ActionResult.Found found) implements Directed {
        @Override
        public boolean needsReach() {
            return false;
        }

        @Override
        public String toString() {
            return "give back " + found.tupleValue() + "@" + target;
        }
    }

    /** {@code login} or {@code logout}, answered by {@link ActionResult#DONE}. */
    record Relink(Loc peer, boolean login) implements Action {
        @Override
        public String toString() {
            return (login ? "login(" : "logout(") + peer + ")";
        }
    }

    /** Answered by a {@link ActionResult.Value} that holds the fresh locality. */
    record New() implements Action {
        @Override
        public String toString() {
            return "new";
        }
    }

    /** Answered by a {@link ActionResult.Value} that holds one of the options, of which there is at least one. */
    record Choose(List<Object> options) implements Action {
        @Override
        public String toString() {
            return "choose in " + Values.show(options);
        }
    }

    /** Answered by {@link ActionResult#DONE}. */
    record Sleep(long nanos) implements Action {
        @Override
        public String toString() {
            return "sleep(" + Nanos.show(nanos) + ")";
        }
    }

    /** Waits until one branch can go: an {@code in}, a {@code read}, a {@link Down} or a {@link Guarded}. Answered by {@link ActionResult.Selected}. */
    record Select(List<Action> branches) implements Action {
        @Override
        public boolean listens() {
            return branches.stream().anyMatch(Action::listens);
        }

        @Override
        public String toString() {
            return ActionText.joined(branches, " | ", "select { ", " }");
        }
    }

    /** Asks the failure detector. Answered by {@link ActionResult#DONE} if the node is up, and else by {@link ActionResult#MISSED}. */
    record Up(Loc node) implements Action {
        @Override
        public String toString() {
            return "up(" + node + ")";
        }
    }

    /** Waits until the failure detector says that a node is down. Answered by {@link ActionResult#DONE}. */
    record Down(Loc node) implements Action {
        @Override
        public String toString() {
            return "down(" + node + ")";
        }
    }

    /** What code outside the net asks of a node's attributes and messages, from whichever host it runs on. */
    sealed interface OnNode extends Directed {}

    /** Has the node perform an action as one of its own processes would. Answered as that action is. */
    record Delegate(Loc target, Guarded action) implements OnNode {
        @Override
        public String toString() {
            return action.toString();
        }
    }

    /** Opens a cursor on the messages that a process would get if it looped on a {@code receive}. Answered by {@link ActionResult.Page}. */
    record Listen(Loc target, Receive receive) implements OnNode {
        @Override
        public String toString() {
            return "listen with " + receive;
        }
    }

    /** Answered by {@link ActionResult.Found}, with {@link Attributes#asTuple}. */
    record ReadAttributes(Loc target) implements OnNode {
        @Override
        public String toString() {
            return "attributes@" + target;
        }
    }

    /** An action on the attributes of the process's own node. {@link AttributeRules} says what each means. */
    sealed interface Guarded extends Action {
        /** It happens only while this holds. */
        AttributeExpr when();

        /** The {@code set} that is part of its step. */
        List<AttributeUpdate> updates();

        /** All of its conditions and values. */
        default List<AttributeExpr> expressions() {
            List<AttributeExpr> all = new ArrayList<>(List.of(when()));
            if (this instanceof Send send) {
                all.addAll(send.values());
                all.add(send.to());
            } else if (this instanceof Receive receive) {
                all.add(receive.from());
            }
            updates().forEach(update -> all.add(update.value()));
            return all;
        }
    }

    /** Answered by {@link ActionResult#DONE}. */
    record Send(AttributeExpr when, List<AttributeExpr> values, AttributeExpr to, List<AttributeUpdate> updates)
            implements Guarded {
        /** A plain send of values that are known. */
        public static Send of(TupleValue message, AttributeExpr to) {
            List<AttributeExpr> values = message.fields().stream()
                    .<AttributeExpr>map(AttributeExpr.Constant::new)
                    .toList();
            return new Send(AttributeExpr.Constant.TRUE, values, to, List.of());
        }

        @Override
        public String toString() {
            return ActionText.of(this, ActionText.joined(values, ", ", "send(", ")") + ActionText.clause("to", to));
        }
    }

    /** Answered by {@link ActionResult.Found}. */
    record Receive(AttributeExpr when, TemplateValue pattern, AttributeExpr from, List<AttributeUpdate> updates)
            implements Guarded {
        @Override
        public boolean listens() {
            return true;
        }

        @Override
        public String toString() {
            return ActionText.of(this, "receive" + pattern + ActionText.clause("from", from));
        }
    }

    /** An {@code await}, or a {@code set} by itself. Answered by {@link ActionResult#DONE}. */
    record Await(AttributeExpr when, List<AttributeUpdate> updates) implements Guarded {
        @Override
        public String toString() {
            boolean onlySets = when.isTrue() && !updates.isEmpty();
            return ((onlySets ? "" : "await " + when) + ActionText.updates(this)).strip();
        }
    }

    /** No step at all: the process has computed for long enough that others get a turn. Answered by DONE. */
    record Preempted() implements Action {
        @Override
        public String toString() {
            return "compute";
        }
    }

    /** The ways to look for tuples. */
    enum Verb {
        IN,
        READ,
        INP,
        READP,
        INALL,
        READALL;

        public boolean removes() {
            return this == IN || this == INP || this == INALL;
        }

        public boolean waits() {
            return this == IN || this == READ;
        }

        public boolean isBulk() {
            return this == INALL || this == READALL;
        }

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** What the owner of a lease can do with it. */
    enum Settlement {
        COMMIT,
        RENEW,
        /** Ends it as a failed attempt. */
        RELEASE,
        /** Ends it as if it had never begun: at a clean shutdown, or when nobody got the answer. */
        RETURN
    }
}
