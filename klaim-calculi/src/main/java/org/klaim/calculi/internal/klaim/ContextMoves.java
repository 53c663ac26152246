package org.klaim.calculi.internal.klaim;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.game.DefenderStates;
import org.klaim.calculi.internal.game.GameRules.Move;
import org.klaim.calculi.internal.semantics.Reductions;
import org.klaim.calculi.internal.semantics.TermState;
import org.klaim.calculi.internal.term.CalculusTerm;
import org.klaim.calculi.internal.term.Name;
import org.klaim.calculi.internal.term.ScopedParts;
import org.klaim.calculi.internal.term.Substitution;

/**
 * What a context can do to a term of this family, and learn of it. The game and may testing need no more.
 *
 * @param <T> nets, or processes of the pi-calculus
 */
interface ContextMoves<T extends CalculusTerm> {
    /** The name that an observer shows as a barb when it is passed. */
    Name TEST = Name.of("test");

    /** A tuple at a node, or a message on a channel. */
    record Message(Name at, List<Name> fields) {
        String tuple() {
            return fields.stream().map(Name::text).collect(Collectors.joining(", ", "<", ">"));
        }
    }

    /** One visible event of a run. */
    sealed interface Event {}

    /**
     * What the context supplies for one step.
     *
     * @param link the two ends of a link, or none
     * @param privateNames the new names in the tuple that are private nodes
     */
    record Offer(
            @Nullable Name node, List<Name> link, @Nullable Message tuple, List<Name> privateNames) implements Event {}

    /**
     * A tuple that the context takes.
     *
     * @param opened the names in it that were restricted until now
     */
    record Taken(Message tuple, List<Name> opened) implements Event {}

    /** Visits each step of a normal term that uses an offer. */
    void offers(
            TermState<T> state, Set<Name> visible, boolean privateNames, BiConsumer<Offer, Reductions.Step<T>> visit);

    /** A normal term beside an offer. */
    T with(T term, Offer offer);

    /** Visits each tuple that can be taken, with what is left. Restricted names get the first that are not visible. */
    void takings(TermState<T> state, Set<Name> visible, BiConsumer<Taken, T> visit);

    /**
     * The moves by which a context sees what it cannot take.
     *
     * @param silently lets the defender take the silent steps that the game allows
     */
    default List<Move<T>> sightings(
            TermState<T> attacker, TermState<T> defender, UnaryOperator<DefenderStates<T>> silently) {
        return List.of();
    }

    /** An observer that follows a run of a normal term, which therefore passes it; null if none can. */
    @Nullable
    T observer(T term, List<Event> run);

    /** The parallel composition of two terms. */
    T beside(T term, T other);

    /** Whether whoever passes the observers of all runs of a term passes all that the term passes. */
    boolean observersAreComplete();

    /** How an offer is written as a term. */
    String describe(Offer offer);

    /** Gives the restricted names among some fields the first names that are not visible, in order. */
    private static Map<Name, Name> opening(List<Name> fields, Set<Name> visible) {
        Map<Name, Name> opened = new LinkedHashMap<>();
        Set<Name> taken = new HashSet<>(visible);
        for (Name field : fields) {
            if (!field.isFree() && !opened.containsKey(field)) {
                Name name = Name.firstUnused("n", taken);
                taken.add(name);
                opened.put(field, name);
            }
        }
        return opened;
    }

    /** Takes a tuple out of the scope of its restrictions. */
    static <P extends CalculusTerm> void take(
            Message tuple, ScopedParts<P> rest, Set<Name> visible, BiConsumer<Taken, ScopedParts<P>> visit) {
        Map<Name, Name> opened = opening(tuple.fields(), visible);
        Substitution renaming = new Substitution();
        opened.forEach(renaming::with);
        List<Name> fields = tuple.fields().stream()
                .map(name -> opened.getOrDefault(name, name))
                .toList();
        visit.accept(
                new Taken(new Message(tuple.at(), fields), List.copyOf(opened.values())),
                new ScopedParts<>(
                        rest.names().stream()
                                .filter(name -> !opened.containsKey(name))
                                .toList(),
                        rest.parts().stream().map(renaming::apply).toList()));
    }
}
