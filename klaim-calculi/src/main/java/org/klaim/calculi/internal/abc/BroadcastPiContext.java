package org.klaim.calculi.internal.abc;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import org.klaim.calculi.internal.abc.BroadcastPiTerm.Input;
import org.klaim.calculi.internal.abc.BroadcastPiTerm.Message;
import org.klaim.calculi.internal.abc.BroadcastPiTerm.Parallel;
import org.klaim.calculi.internal.semantics.TermState;
import org.klaim.calculi.internal.term.FreeNames;
import org.klaim.calculi.internal.term.Name;

/**
 * The messages that the outside can exchange with two terms of broadcast pi. The names of the pair, and as many new ones
 * as a message is long, stand for all names.
 */
record BroadcastPiContext(RecursiveDefinitions<BroadcastPiTerm> recursive)
        implements BroadcastBisimulation.Context<BroadcastPiTerm, Message> {
    private record Port(Name channel, int length) {}

    @Override
    public void sends(TermState<BroadcastPiTerm> state, BiConsumer<Message, BroadcastPiTerm> visit) {
        BroadcastPiCalculus.sends(state.term(), state.space().forms(), visit);
    }

    @Override
    public boolean areAlike(Message one, Message other) {
        return one.equals(other);
    }

    @Override
    public List<Message> messagesFor(List<TermState<BroadcastPiTerm>> states) {
        List<BroadcastPiTerm> terms = states.stream().map(TermState::term).toList();
        Set<Name> known = FreeNames.of(terms);
        known.addAll(FreeNames.of(List.copyOf(recursive.calledBy(terms).values())));
        Set<Port> ports = new LinkedHashSet<>();
        for (BroadcastPiTerm term : terms) {
            term.parts().stream().flatMap(part -> part.offers().stream()).forEach(offer -> {
                if (offer instanceof Input input) {
                    ports.add(new Port(input.channel(), input.variables().size()));
                }
            });
        }
        List<Message> messages = new ArrayList<>();
        for (Port port : ports) {
            List<Name> names = new ArrayList<>(known);
            for (int i = 0; i < port.length; i++) {
                names.add(Name.firstUnused("n", names));
            }
            Broadcasts.product(Collections.nCopies(port.length, names))
                    .forEach(sent -> messages.add(new Message(port.channel, sent)));
        }
        return messages;
    }

    @Override
    public List<Parallel> deliver(TermState<BroadcastPiTerm> state, Message message) {
        return Broadcasts.outcomes(
                        BroadcastPiCalculus.reactions(state.term().parts(), message),
                        state.space().forms())
                .stream()
                .map(Parallel::new)
                .toList();
    }

    @Override
    public String describe(Message message) {
        return message.toString();
    }
}
