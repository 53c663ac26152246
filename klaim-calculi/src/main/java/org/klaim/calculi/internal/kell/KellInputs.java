package org.klaim.calculi.internal.kell;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.klaim.calculi.internal.game.DefenderStates;
import org.klaim.calculi.internal.game.GameRules.Move;
import org.klaim.calculi.internal.kell.JoinSearch.Firing;
import org.klaim.calculi.internal.kell.JoinSearch.Supplied;
import org.klaim.calculi.internal.kell.KellLevel.Part;
import org.klaim.calculi.internal.kell.KellPattern.Place;
import org.klaim.calculi.internal.kell.KellTerm.Message;
import org.klaim.calculi.internal.kell.KellTerm.NameArgument;
import org.klaim.calculi.internal.kell.KellTerm.ProcessVariable;
import org.klaim.calculi.internal.kell.KellTerm.Trigger;
import org.klaim.calculi.internal.kell.PatternSlot.AnyProcess;
import org.klaim.calculi.internal.semantics.TermState;
import org.klaim.calculi.internal.term.FreeNames;
import org.klaim.calculi.internal.term.Name;

/** The moves of a {@link KellGame} in which a trigger fires, and the context supplies some of its join. */
final class KellInputs {
    /** A pattern, with the place from which a context would supply it. */
    private record Request(Place place, Name name, List<PatternSlot> slots) {}

    private final KellGame game;

    KellInputs(KellGame game) {
        this.game = game;
    }

    /** Smaller supplies come first. They are exponentially many, so the horizon bounds them too. */
    List<Move<KellTerm>> moves(TermState<KellTerm> attacker, DefenderStates<KellTerm> before, int horizon) {
        JoinSearch search = game.search(attacker);
        MoveCollector moves = new MoveCollector(horizon);
        Set<List<Supplied>> tried = new HashSet<>();
        Predicate<List<Supplied>> offer = supply -> {
            game.space.budget().spend(64L * supply.size());
            Set<TermState<KellTerm>> results = new LinkedHashSet<>();
            if (tried.add(supply)) {
                search.receive(supply, supply.size(), firing -> results.add(game.space.state(firing.result())));
            }
            if (!results.isEmpty()) {
                DefenderStates<KellTerm> answers = answers(before, supply, horizon);
                results.forEach(result -> moves.add(Move.of(() -> describe(supply), result, answers)));
            }
            return moves.wantsMore();
        };
        for (KellLevel level : search.levels()) {
            for (Part part : level.parts) {
                if (part.term instanceof Trigger trigger && moves.wantsMore()) {
                    Combinations.subMultisets(
                            requests(trigger, level), requests -> supplies(requests, game.freeNames(attacker), offer));
                }
            }
        }
        return moves.list();
    }

    private static Map<Request, Integer> requests(Trigger trigger, KellLevel level) {
        Map<Request, Integer> requests = new LinkedHashMap<>();
        for (KellPattern pattern : trigger.join()) {
            Place place = JoinSearch.suppliedFrom(pattern, level);
            if (place != null && pattern.name().isFree()) {
                requests.merge(new Request(place, pattern.name(), pattern.slots()), 1, Integer::sum);
            }
        }
        return requests;
    }

    /** Visits the supplies that might meet some requests, for as long as the visitor returns true. */
    private boolean supplies(List<Request> requests, Set<Name> known, Predicate<List<Supplied>> visit) {
        List<PatternSlot> slots = new ArrayList<>();
        for (Request request : requests) {
            // A kell holds no name, even where its pattern is a wildcard.
            slots.addAll(request.place() == Place.KELL ? List.of(new AnyProcess(Name.of("X"))) : request.slots());
        }
        game.space.budget().spend(16L * requests.size());
        return Combinations.<KellTerm>sequences(
                slots.size(), chosen -> values(slots.get(chosen.size()), known, chosen), values -> {
                    List<Supplied> supply = new ArrayList<>();
                    int from = 0;
                    for (Request request : requests) {
                        List<KellTerm> arguments =
                                values.subList(from, from + request.slots().size());
                        supply.add(new Supplied(request.place(), request.place().part(request.name(), arguments)));
                        from += arguments.size();
                    }
                    return visit.test(supply);
                });
    }

    /** Terms only compare names, so it is enough to try a new name and each one that was seen. */
    private List<KellTerm> values(PatternSlot slot, Set<Name> known, List<KellTerm> earlier) {
        game.space.budget().spend(8L + known.size());
        Set<Name> taken = new LinkedHashSet<>(known);
        taken.addAll(FreeNames.of(earlier));
        List<KellTerm> values = new ArrayList<>();
        values.add(
                game.proving
                        ? new ProcessVariable(Name.firstUnused("X", taken))
                        : new Message(Name.firstUnused("m", taken), List.of()));
        values.add(new NameArgument(Name.firstUnused("n", taken)));
        // The channel of a supplied process is not sent along, or a term could read it inside a supplied kell.
        Stream.concat(
                        known.stream()
                                .filter(name ->
                                        !Character.isUpperCase(name.text().charAt(0)))
                                .map(NameArgument::new),
                        earlier.stream().filter(NameArgument.class::isInstance))
                .distinct()
                .forEach(values::add);
        values.removeIf(value -> !slot.match(value, new HashMap<>()));
        return values;
    }

    /** What the defender may be once it has consumed all of a supply. Only a weak refutation allows several firings. */
    private DefenderStates<KellTerm> answers(DefenderStates<KellTerm> before, List<Supplied> supply, int horizon) {
        boolean inStages = game.weak && !game.proving;
        Map<List<Supplied>, Set<TermState<KellTerm>>> byRest = new LinkedHashMap<>();
        byRest.put(supply, new LinkedHashSet<>(before.states()));
        String limit = before.limit();
        while (true) {
            List<Supplied> rest = byRest.keySet().stream()
                    .max(Comparator.comparingInt(List::size))
                    .orElse(List.of());
            DefenderStates<KellTerm> reached = new DefenderStates<>(
                            List.copyOf(byRest.getOrDefault(rest, Set.of())), limit)
                    .silentlyIf(game.weak && rest.size() < supply.size(), horizon);
            if (rest.isEmpty()) {
                return reached;
            }
            byRest.remove(rest);
            limit = reached.limit();
            for (TermState<KellTerm> state : reached.states()) {
                game.search(state)
                        .receive(
                                rest,
                                inStages ? 1 : rest.size(),
                                firing -> byRest.computeIfAbsent(
                                                unconsumed(rest, firing), unused -> new LinkedHashSet<>())
                                        .add(game.space.state(firing.result())));
            }
        }
    }

    private static List<Supplied> unconsumed(List<Supplied> supply, Firing firing) {
        return IntStream.range(0, supply.size())
                .filter(i -> firing.matches().stream().noneMatch(match -> match.supplied() == i))
                .mapToObj(supply::get)
                .toList();
    }

    private String describe(List<Supplied> supply) {
        return supply.stream()
                .map(supplied -> game.calculus.show(supplied.part())
                        + switch (supplied.place()) {
                            case UP -> " (from outside a kell around it)";
                            case DOWN -> " (from inside a kell beside it)";
                            default -> "";
                        })
                .collect(Collectors.joining(
                        " and ", "is offered ", supply.size() > 1 ? ", and takes them" : ", and takes it"));
    }
}
