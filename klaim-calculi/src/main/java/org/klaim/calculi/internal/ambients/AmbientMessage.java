package org.klaim.calculi.internal.ambients;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.term.CalculusTerm;
import org.klaim.calculi.internal.term.Name;
import org.klaim.calculi.internal.term.TermPartVisitor;

/** A value that processes exchange: a name, a group or a capability. */
sealed interface AmbientMessage extends CalculusTerm {
    /** The capabilities that move something, or open an ambient. */
    enum Verb {
        IN,
        OUT,
        OPEN,
        TO,
        UP,
        DOWN;

        String keyword() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** A name, a group or a variable. */
    record Word(Name name) implements AmbientMessage, CalculusTerm.Variable {
        @Override
        public AmbientMessage rebuild(TermPartVisitor parts) {
            return new Word(parts.name(name));
        }
    }

    /** Two or more capabilities in a row, none of which is a path. */
    record Path(List<AmbientMessage> steps) implements AmbientMessage {
        static AmbientMessage of(List<AmbientMessage> steps) {
            List<AmbientMessage> flat =
                    steps.stream().flatMap(step -> stepsOf(step).stream()).toList();
            return flat.size() == 1 ? flat.getFirst() : new Path(flat);
        }

        static List<AmbientMessage> stepsOf(AmbientMessage message) {
            return message instanceof Path path ? path.steps() : List.of(message);
        }

        @Override
        public AmbientMessage rebuild(TermPartVisitor parts) {
            return of(parts.terms(steps));
        }
    }

    /**
     * {@code in n}, {@code down n:g with G} and their like.
     *
     * @param group that of the target, with dynamic rights
     * @param rights what the code asks for where it arrives, after {@code up} and {@code down}
     */
    record Move(
            Verb verb,
            AmbientMessage target,
            @Nullable Name group,
            @Nullable Rights rights) implements AmbientMessage {
        @Override
        public AmbientMessage rebuild(TermPartVisitor parts) {
            parts.data(Arrays.asList(verb, group, rights));
            return new Move(verb, parts.term(target), group, rights);
        }
    }

    /** {@code addc h^k in n:g} or, with rights, {@code adde <h, G>^k in n:g}. */
    record Grant(AmbientMessage grantee, @Nullable Rights rights, PermitCount count, AmbientMessage target, Name group)
            implements AmbientMessage {
        @Override
        public AmbientMessage rebuild(TermPartVisitor parts) {
            parts.data(Arrays.asList(rights, count, group));
            return new Grant(parts.term(grantee), rights, count, parts.term(target), group);
        }
    }
}
