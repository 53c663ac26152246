package org.klaim.calculi.internal.klaim;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import org.klaim.calculi.internal.klaim.PiTerm.Guard;
import org.klaim.calculi.internal.klaim.PiTerm.Normal;
import org.klaim.calculi.internal.klaim.PiTerm.Parallel;
import org.klaim.calculi.internal.klaim.PiTerm.Receive;
import org.klaim.calculi.internal.klaim.PiTerm.Send;
import org.klaim.calculi.internal.semantics.Reductions;
import org.klaim.calculi.internal.semantics.TermState;
import org.klaim.calculi.internal.syntax.TermPrinter;
import org.klaim.calculi.internal.term.CanonicalForms;
import org.klaim.calculi.internal.term.Name;

/** What a context can do to a process of the pi-calculus: send it a message, or take one. */
final class PiContextMoves implements ContextMoves<PiTerm> {
    @Override
    public void offers(
            TermState<PiTerm> state,
            Set<Name> visible,
            boolean privateNames,
            BiConsumer<Offer, Reductions.Step<PiTerm>> visit) {
        CanonicalForms forms = state.space().forms();
        List<Name> values = new ArrayList<>(visible);
        values.addFirst(Name.firstUnused("n", visible));
        Predicate<PiTerm> listens = part -> part instanceof Receive input && visible.contains(input.channel());
        ((Normal) state.term()).scope().pick(forms, PiCalculus::copyOf, listens, (part, rest) -> {
            Receive input = (Receive) part;
            for (Name value : values) {
                Offer offer = new Offer(null, List.of(), new Message(input.channel(), List.of(value)), List.of());
                PiCalculus.communicate(
                        input, message(offer), rest, new Reductions<>(forms, step -> visit.accept(offer, step)));
            }
        });
    }

    @Override
    public PiTerm with(PiTerm term, Offer offer) {
        return new Normal(((Normal) term).scope().plus(List.of(message(offer))));
    }

    @Override
    public String describe(Offer offer) {
        return PiSyntax.print(message(offer), new TermPrinter());
    }

    @Override
    public void takings(TermState<PiTerm> state, Set<Name> visible, BiConsumer<Taken, PiTerm> visit) {
        Predicate<PiTerm> exposed = part -> part instanceof Send send && visible.contains(send.channel());
        ((Normal) state.term()).scope().pick(state.space().forms(), PiCalculus::copyOf, exposed, (part, rest) -> {
            Send send = (Send) part;
            Message message = new Message(send.channel(), List.of(send.value()));
            ContextMoves.take(message, rest, visible, (taken, left) -> visit.accept(taken, new Normal(left)));
        });
    }

    @Override
    public PiTerm observer(PiTerm term, List<Event> run) {
        PiTerm observer = new Send(TEST, TEST);
        for (Event event : run.reversed()) {
            observer = switch (event) {
                case Offer offer -> Parallel.of(message(offer), observer);
                case Taken(Message message, List<Name> opened) -> {
                    Name variable = opened.isEmpty() ? Name.fresh("x") : opened.getFirst();
                    PiTerm next = opened.isEmpty()
                            ? new Guard(variable, message.fields().getFirst(), observer)
                            : observer;
                    yield new Receive(message.at(), variable, next);
                }
            };
        }
        return observer;
    }

    @Override
    public PiTerm beside(PiTerm term, PiTerm other) {
        return Parallel.of(term, other);
    }

    @Override
    public boolean observersAreComplete() {
        return true;
    }

    private static Send message(Offer offer) {
        Message message = Objects.requireNonNull(offer.tuple());
        return new Send(message.at(), message.fields().getFirst());
    }
}
