package org.klaim.internal.model;

import java.util.List;
import java.util.Locale;
import org.klaim.internal.value.Code;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.value.TupleValue;
import org.klaim.internal.value.Values;

/** One atomic step that a process asks for. Each kind names the {@link ActionResult} that answers it. */
public sealed interface Action {
    /** An action on the space of a locality, which waits for reach. */
    sealed interface Directed extends Action {
        Loc target();

        /** Returning a tuple is no new action, so nothing but the loss of its node stops it. */
        default boolean needsReach() {
            return !(this instanceof GiveBack || (this instanceof Settle settle && settle.how() == Settlement.RELEASE));
        }
    }

    /** Answered by {@link ActionResult#DONE}. */
    record Out(Loc target, TupleValue tupleValue) implements Directed {
        @Override
        public String toString() {
            return "out" + tupleValue + "@" + target;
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

    /** A leased take, answered by {@link ActionResult.Leased}. Only Java and HTTP callers claim. */
    record Claim(Loc target, TemplateValue pattern, long leaseNanos) implements Directed {
        @Override
        public String toString() {
            return "claim" + pattern + "@" + target;
        }
    }

    /** Ends or extends a claim. Answered by {@link ActionResult#DONE}, or by {@link ActionResult#MISSED} once it has lapsed. */
    record Settle(Settlement how, Loc target, long claim, List<TupleValue> results) implements Directed {
        @Override
        public String toString() {
            return how.name().toLowerCase(Locale.ROOT) + (results.isEmpty() ? "()" : results.toString()) + "@" + target;
        }
    }

    /** Returns a tuple whose taker had given up, to its old place in line. It needs no reach. */
    record GiveBack(Loc target, ActionResult.Found found) implements Directed {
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

    /** What the holder of a claim can do with it. */
    enum Settlement {
        COMMIT,
        RENEW,
        RELEASE
    }
}
