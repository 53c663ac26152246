package org.klaim.internal.lang.run;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.AttributeExpr;
import org.klaim.internal.model.Attributes;
import org.klaim.internal.model.LimitException;
import org.klaim.internal.model.Limits;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.model.NetView;
import org.klaim.internal.model.ProcessException;
import org.klaim.internal.model.SteppableProcess;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.value.ListValue;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.value.Wildcard;

/**
 * The variables, node and net that an expression sees while it is evaluated, and the count of its steps. An expression
 * cannot be preempted, so both its work and the size of what it builds are bounded.
 */
public final class EvaluationContext {
    /** The steps that one expression may take: about a second. */
    public static final long MOST_WORK = 100_000_000;

    /** A value may be this many times the size of a tuple, since it can gather many. */
    private static final long TUPLES_IN_A_VALUE = 4;

    /** The levels that {@code readall} adds around the fields of a tuple. */
    private static final int GATHERING_DEPTH = 2;

    /** Copying or comparing this much weight costs about one step. */
    private static final int WEIGHT_PER_STEP = 64;

    private static final long MOST_GUESSWORK = 10_000;

    @SuppressWarnings("StaticAssignmentOfThrowable") // It has no stack trace, and only guess() ever sees it.
    private static final ProcessException UNKNOWN =
            new ProcessException(SourcePosition.of(""), "the value is not known yet");

    /** Null for a value that is not known, which only happens while guessing. */
    @Nullable
    Object[] slots;

    Interpreter.@Nullable Witness witness;

    @Nullable
    Loc self;

    long work;

    /** The calls that wait for another. */
    int openCalls;

    /** See {@link FunctionCall}. */
    int stackLeft = FunctionCall.TERMS_ON_ANY_STACK;

    /** What the outermost call of a function returned, if anything. */
    @Nullable
    Object returned;

    /** Null outside a process, where a function prints nothing. */
    SteppableProcess.@Nullable Surroundings surroundings;

    /** Set while the predicate or a value of an action on attributes is evaluated. */
    AttributeExpr.@Nullable Scope attributeScope;

    /** How many comparisons and conditions are open that make a missing attribute false. */
    int missingIsExpected;

    private final Limits limits;
    private final @Nullable NetSpec net;
    private final @Nullable NetView view;

    /** For a declaration; {@code net} is null while the nodes are not known. */
    public EvaluationContext(int slots, Limits limits, @Nullable NetSpec net) {
        this(new Object[slots], limits, net, null);
    }

    /** For a property. */
    public EvaluationContext(int slots, NetView view) {
        this(new Object[slots], view.net().limits(), view.net(), view);
    }

    EvaluationContext(@Nullable Object[] slots, Limits limits, @Nullable NetSpec net, @Nullable NetView view) {
        this.slots = slots;
        this.limits = limits;
        this.net = net;
        this.view = view;
    }

    public Object get(int slot) {
        Object value = slots[slot];
        if (value == null) {
            throw UNKNOWN;
        }
        return value;
    }

    /** The value of a term, or null if it depends on what is not known, fails or takes long. */
    @Nullable
    Object guess(CompiledExpr term) {
        work = MOST_WORK - MOST_GUESSWORK;
        try {
            return term.value(this);
        } catch (ProcessException e) {
            return null;
        }
    }

    /** A template that covers whatever these fields turn out to be. */
    TemplateValue guess(CompiledExpr[] fields) {
        Object[] guessed = new Object[fields.length];
        for (int i = 0; i < guessed.length; i++) {
            guessed[i] = Objects.requireNonNullElse(guess(fields[i]), Wildcard.ANY);
        }
        return TemplateValue.of(guessed);
    }

    void openCall() {
        if (++openCalls > limits.callDepth()) {
            throw new LimitException(
                    "calls are nested too deeply; a call that comes last in its proc or function uses no stack",
                    "call-depth",
                    limits.callDepth());
        }
    }

    void compared(Object a, Object b) {
        if (witness != null) {
            witness.compared(a, b);
        }
    }

    public void set(int slot, Object value) {
        slots[slot] = value;
    }

    /** Gives {@code self} and logical names the meaning that they have at a locality, or none. */
    public void standAt(@Nullable Loc where) {
        self = where;
    }

    public Loc self(SourcePosition place) {
        if (self == null) {
            throw new ProcessException(place, "'self' and logical names mean nothing here; name a node");
        }
        return self;
    }

    /** What a logical name is bound to. */
    public Object meaning(String name, SourcePosition place) {
        Loc where = self(place);
        Object value = net(place).node(where).bindings().get(name);
        if (value == null) {
            throw new ProcessException(place, "the logical name '" + name + "' is not bound at " + where.home());
        }
        return value;
    }

    Attributes ownAttributes(SourcePosition place) {
        if (attributeScope != null) {
            return attributeScope.own();
        }
        if (surroundings == null) {
            throw new ProcessException(place, "only a process has attributes to read as 'this'");
        }
        return surroundings.attributes();
    }

    Attributes theirAttributes() {
        return attributeScope == null ? Attributes.NONE : attributeScope.theirs();
    }

    public Limits limits() {
        return limits;
    }

    boolean hasSymmetricNodes() {
        return net != null && !net.symmetricFamilies().isEmpty();
    }

    NetSpec net(SourcePosition place) {
        if (net == null) {
            throw new ProcessException(place, "this needs the nodes, which are not all declared yet");
        }
        return net;
    }

    /** Only a property is compiled to look at the state, so it is missing only while guessing. */
    public NetView view() {
        if (view == null) {
            throw UNKNOWN;
        }
        return view;
    }

    public void spend(long steps, SourcePosition place) {
        if (steps > MOST_WORK - work) {
            throw new ProcessException(
                    place, "this expression takes more than " + MOST_WORK + " steps; use a loop in a process");
        }
        work += steps;
    }

    /** Accounts for one pass over a value. */
    void traverse(Object value, SourcePosition place) {
        if (!(value instanceof Long)) {
            spend(ListValue.weightOf(value) / WEIGHT_PER_STEP, place);
        }
    }

    void checkWeight(long weight, SourcePosition place) {
        if (weight > TUPLES_IN_A_VALUE * limits.tupleBytes() || weight > Integer.MAX_VALUE / 2) {
            String what = "this value is larger than " + TUPLES_IN_A_VALUE + " tuples can be";
            throw refusal(place, new LimitException(what, "tuple-bytes", limits.tupleBytes()));
        }
    }

    /** A list, map or process that has just been built, if it is within the limits. */
    public <T> T checked(T value, SourcePosition place) {
        checkWeight(ListValue.weightOf(value), place);
        if (ListValue.depthOf(value) > limits.nesting() + GATHERING_DEPTH) {
            throw refusal(place, new LimitException("this value is nested too deeply", "nesting", limits.nesting()));
        }
        return value;
    }

    public static ProcessException refusal(SourcePosition place, LimitException limit) {
        return new ProcessException(place, String.valueOf(limit.getMessage()));
    }
}
