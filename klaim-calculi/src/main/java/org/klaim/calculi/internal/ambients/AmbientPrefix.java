package org.klaim.calculi.internal.ambients;

import java.util.List;
import org.klaim.calculi.internal.ambients.AmbientMessage.Move;
import org.klaim.calculi.internal.ambients.AmbientMessage.Verb;
import org.klaim.calculi.internal.ambients.AmbientMessage.Word;
import org.klaim.calculi.internal.term.Name;
import org.klaim.calculi.internal.term.TermPartVisitor;

/** What a guarded process does first. */
sealed interface AmbientPrefix {
    /** Passes its components as those of the guarded process, so that an input binds in what follows. */
    AmbientPrefix rebuild(TermPartVisitor parts);

    /** The use of a capability. */
    record Exercise(AmbientMessage capability) implements AmbientPrefix {
        static Exercise of(Verb verb, Name target) {
            return new Exercise(new Move(verb, new Word(target), null, null));
        }

        @Override
        public AmbientPrefix rebuild(TermPartVisitor parts) {
            parts.data(Exercise.class);
            return new Exercise(parts.term(capability));
        }
    }

    /** {@code <M>}. */
    record Output(List<AmbientMessage> messages) implements AmbientPrefix {
        static Output of(Name name) {
            return new Output(List.of(new Word(name)));
        }

        @Override
        public AmbientPrefix rebuild(TermPartVisitor parts) {
            parts.data(Output.class);
            return new Output(parts.terms(messages));
        }
    }

    /**
     * {@code (x: W)}.
     *
     * @param types one for each variable, or none if they are left out; congruence ignores them
     */
    record Input(List<Name> variables, List<MessageType> types) implements AmbientPrefix {
        static Input of(Name variable, MessageType... type) {
            return new Input(List.of(variable), List.of(type));
        }

        @Override
        public AmbientPrefix rebuild(TermPartVisitor parts) {
            parts.data(Input.class);
            return new Input(variables.stream().map(parts::bind).toList(), types);
        }
    }
}
