package org.klaim.internal.lang.run;

import org.klaim.internal.model.Attributes;
import org.klaim.internal.model.ProcessException;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.text.SpellingSuggestions;
import org.klaim.internal.value.Loc;

/** The compiled expressions that read attributes, and the rules for one that is missing. */
public final class AttributeReads {
    /** An error, unless a comparison or a condition around it makes it false. */
    private static final class Missing extends ProcessException {
        Missing(SourcePosition place, String owner, String name, Attributes present) {
            super(
                    place,
                    owner + " has no attribute '" + name + "'"
                            + SpellingSuggestions.hint(name, present.values().keySet()));
        }
    }

    /** Thrown inside a comparison or a condition, where nobody reads the message. */
    @SuppressWarnings("StaticAssignmentOfThrowable") // It has no stack trace.
    private static final Missing MISSING = new Missing(SourcePosition.of(""), "a node", "", Attributes.NONE);

    private AttributeReads() {}

    /** {@code this.name}. */
    public static CompiledExpr own(String name, SourcePosition place) {
        return env -> read(env.ownAttributes(place), name, "this node", env, place);
    }

    /** {@code their.name}. */
    public static CompiledExpr theirs(String name, SourcePosition place) {
        return env -> read(env.theirAttributes(), name, "the other node", env, place);
    }

    /** {@code node.name}, in a property. */
    public static CompiledExpr ofNode(CompiledExpr node, String name, SourcePosition place) {
        return env -> {
            Loc home = TypeChecks.locality(node.value(env), place).home();
            return read(env.view().attributes(home), name, home, env, place);
        };
    }

    /** A comparison or a condition, which has the given value if it meets a missing attribute. */
    public static CompiledExpr ifMissing(CompiledExpr term, boolean value) {
        return env -> {
            env.missingIsExpected++;
            try {
                return term.value(env);
            } catch (Missing missing) {
                return value;
            } finally {
                env.missingIsExpected--;
            }
        };
    }

    private static Object read(
            Attributes attributes, String name, Object owner, EvaluationContext env, SourcePosition place) {
        Object value = attributes.get(name);
        if (value == null) {
            throw env.missingIsExpected > 0 ? MISSING : new Missing(place, owner.toString(), name, attributes);
        }
        return value;
    }
}
