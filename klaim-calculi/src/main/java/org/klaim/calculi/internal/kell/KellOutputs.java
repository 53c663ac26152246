package org.klaim.calculi.internal.kell;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.game.DefenderStates;
import org.klaim.calculi.internal.game.GameRules.Move;
import org.klaim.calculi.internal.game.GameRules.Pair;
import org.klaim.calculi.internal.kell.KellPattern.Place;
import org.klaim.calculi.internal.kell.KellTerm.NameArgument;
import org.klaim.calculi.internal.kell.KellTerm.Scope;
import org.klaim.calculi.internal.kell.KellTerm.Takeable;
import org.klaim.calculi.internal.kell.PatternSlot.AnyName;
import org.klaim.calculi.internal.kell.PatternSlot.AnyProcess;
import org.klaim.calculi.internal.semantics.TermState;
import org.klaim.calculi.internal.term.FreeNames;
import org.klaim.calculi.internal.term.Name;
import org.klaim.calculi.internal.term.Substitution;
import org.klaim.calculi.internal.term.TermSize;

/** The moves of a {@link KellGame} in which the context takes some messages and kells at once, as a trigger would. */
final class KellOutputs {
    private static final int MOST_COPIES = 2;

    /** What a pattern of the context asks for: each argument is any name, or else any process. */
    private record Shape(Place place, Name name, List<Boolean> areNames) {
        KellPattern pattern() {
            return new KellPattern(
                    place,
                    name,
                    areNames.stream()
                            .<PatternSlot>map(
                                    isName -> isName ? new AnyName(Name.fresh("n")) : new AnyProcess(Name.fresh("X")))
                            .toList());
        }
    }

    /** The parts that were taken, without their continuations, and the rest of the term, under common restrictions. */
    private record Concretion(List<Name> restricted, List<Takeable> taken, KellTerm rest) {
        Stream<KellTerm> arguments() {
            return taken.stream().flatMap(part -> part.arguments().stream());
        }

        List<KellTerm> nameArguments() {
            return arguments().filter(NameArgument.class::isInstance).toList();
        }

        List<KellTerm> processes() {
            return arguments()
                    .filter(argument -> !(argument instanceof NameArgument))
                    .toList();
        }

        /** The restricted names that are free in some arguments, in the order in which they occur. */
        List<Name> privateIn(List<KellTerm> arguments) {
            return FreeNames.of(arguments).stream().filter(restricted::contains).toList();
        }

        /** With free names for some restricted ones. */
        Concretion opened(List<Name> names, List<Name> free) {
            Substitution renaming = new Substitution();
            for (int i = 0; i < names.size(); i++) {
                renaming.with(names.get(i), free.get(i));
            }
            return new Concretion(
                    restricted.stream().filter(name -> !names.contains(name)).toList(),
                    taken.stream().map(renaming::apply).toList(),
                    renaming.apply(rest));
        }

        /** The rest, beside so many copies of each process. */
        KellTerm running(List<Integer> copies) {
            List<KellTerm> parts = new ArrayList<>(List.of(rest));
            List<KellTerm> processes = processes();
            for (int i = 0; i < copies.size(); i++) {
                parts.addAll(Collections.nCopies(copies.get(i), processes.get(i)));
            }
            return new Scope(restricted, parts);
        }
    }

    private final KellGame game;

    KellOutputs(KellGame game) {
        this.game = game;
    }

    /** Smaller sets come first. They are exponentially many, so the horizon bounds them too. */
    List<Move<KellTerm>> moves(TermState<KellTerm> attacker, DefenderStates<KellTerm> before, int horizon) {
        JoinSearch search = game.search(attacker);
        Map<Shape, Integer> offered = new LinkedHashMap<>();
        search.levels().getFirst().forEachVisible((place, part) -> {
            List<Boolean> areNames = part.arguments().stream()
                    .map(NameArgument.class::isInstance)
                    .toList();
            offered.merge(new Shape(place, part.name(), areNames), 1, Integer::sum);
        });
        MoveCollector moves = new MoveCollector(horizon);
        Set<Name> known = game.freeNames(attacker);
        Combinations.subMultisets(offered, shapes -> {
            List<Concretion> answers = new ArrayList<>();
            List<Concretion> own = concretions(search, shapes, false, known);
            if (!own.isEmpty()) {
                before.states().forEach(state -> answers.addAll(concretions(game.search(state), shapes, true, known)));
            }
            for (int i = 0; i < own.size() && moves.wantsMore(); i++) {
                Concretion given = own.get(i);
                game.space.budget().spend(8L * answers.size());
                List<Concretion> sameNames = answers.stream()
                        .filter(answer -> answer.nameArguments().equals(given.nameArguments()))
                        .toList();
                if (game.proving) {
                    moves.add(compared(given, sameNames, known, before.limit(), horizon));
                } else {
                    addCopying(shapes, given, sameNames, before.limit(), horizon, moves);
                }
            }
            return moves.wantsMore();
        });
        return moves.list();
    }

    /** The ways to give parts of these shapes. Private names that are arguments have become free ones, in order. */
    private List<Concretion> concretions(JoinSearch search, List<Shape> shapes, boolean everyOrder, Set<Name> known) {
        List<KellPattern> join = shapes.stream().map(Shape::pattern).toList();
        List<Concretion> found = new ArrayList<>();
        game.space.budget().spend(32L * shapes.size());
        search.give(join, everyOrder ? join : shapes, firing -> {
            game.space.budget().spend(64L + 4L * TermSize.of(firing.result()));
            List<Takeable> taken = IntStream.range(0, join.size())
                    .mapToObj(i -> join.get(i)
                            .place()
                            .part(
                                    join.get(i).name(),
                                    firing.matches().get(i).taken().arguments()))
                    .toList();
            Concretion closed = new Concretion(
                    firing.result().names(),
                    taken,
                    Scope.parallel(firing.result().parts()));
            List<Name> sent = closed.privateIn(closed.nameArguments());
            found.add(closed.opened(sent, newNames(sent.size(), known)));
        });
        return found;
    }

    private static List<Name> newNames(int count, Set<Name> known) {
        List<Name> names = new ArrayList<>();
        for (int i = 1; names.size() < count; i++) {
            if (!known.contains(Name.of("n" + i))) {
                names.add(Name.of("n" + i));
            }
        }
        return names;
    }

    /** To refute: the context runs up to two copies of each process that it got. */
    private void addCopying(
            List<Shape> shapes,
            Concretion given,
            List<Concretion> answers,
            @Nullable String limit,
            int horizon,
            MoveCollector moves) {
        Combinations.<Integer>sequences(given.processes().size(), chosen -> List.of(1, 0, MOST_COPIES), copies -> {
            List<TermState<KellTerm>> states = answers.stream()
                    .map(answer -> game.space.state(answer.running(copies)))
                    .distinct()
                    .toList();
            moves.add(Move.of(
                    () -> describe(shapes, given, answers.isEmpty() ? List.of() : copies),
                    game.space.state(given.running(answers.isEmpty() ? List.of() : copies)),
                    new DefenderStates<>(states, limit).silentlyIf(game.weak, horizon)));
            return moves.wantsMore();
        });
    }

    private String describe(List<Shape> shapes, Concretion given, List<Integer> copies) {
        String taken = IntStream.range(0, shapes.size())
                .mapToObj(i -> game.calculus.show(given.taken().get(i))
                        + (shapes.get(i).place() == Place.DOWN ? " from inside a kell" : ""))
                .collect(Collectors.joining(" and "));
        String run = IntStream.range(0, copies.size())
                .filter(i -> copies.get(i) > 0)
                .mapToObj(i -> game.calculus.show(given.processes().get(i)) + (copies.get(i) > 1 ? " twice" : ""))
                .collect(Collectors.joining(" and "));
        return "lets the context take " + taken + (shapes.size() > 1 ? " at once" : "")
                + (run.isEmpty() ? "" : ", and run " + run);
    }

    /** To prove: the private names in the processes become free too, and the processes and the rests must be related. */
    private Move<KellTerm> compared(
            Concretion given, List<Concretion> answers, Set<Name> known, @Nullable String limit, int horizon) {
        List<Name> hidden = given.privateIn(given.processes());
        Set<Name> taken = new HashSet<>(known);
        taken.addAll(FreeNames.of(given.nameArguments()));
        List<Name> free = newNames(hidden.size(), taken);
        Concretion open = given.opened(hidden, free);
        TermState<KellTerm> rest = game.space.state(open.running(List.of()));
        Set<List<Pair<KellTerm>>> ways = new LinkedHashSet<>();
        List<String> limits = new ArrayList<>(Stream.ofNullable(limit).toList());
        for (Concretion answer : answers) {
            bijections(open, free, answer, renamed -> {
                List<Pair<KellTerm>> processes = IntStream.range(
                                0, open.processes().size())
                        .mapToObj(i -> game.pair(
                                open.processes().get(i), renamed.processes().get(i)))
                        .toList();
                DefenderStates<KellTerm> after = DefenderStates.of(game.space.state(renamed.running(List.of())))
                        .silentlyIf(game.weak, horizon);
                Stream.ofNullable(after.limit()).forEach(limits::add);
                after.states().stream()
                        .map(state -> Stream.concat(processes.stream(), Stream.of(new Pair<>(rest, state)))
                                .toList())
                        .filter(game::agreeOnFreeNames)
                        .forEach(ways::add);
            });
        }
        return new Move<>(
                () -> "gives to the context", rest, List.copyOf(ways), limits.isEmpty() ? null : limits.getFirst());
    }

    /** Visits an answer with its private names opened in each way that puts them in the same processes as the move's. */
    private void bijections(Concretion open, List<Name> free, Concretion answer, Consumer<Concretion> visit) {
        List<Name> hidden = answer.privateIn(answer.processes());
        if (hidden.size() != free.size()) {
            return;
        }
        List<Set<Name>> wanted = open.processes().stream().map(FreeNames::of).toList();
        List<Set<Name>> present = answer.processes().stream().map(FreeNames::of).toList();
        Combinations.<Name>sequences(
                hidden.size(),
                chosen -> {
                    game.space.budget().spend(4L * free.size());
                    Name next = hidden.get(chosen.size());
                    return free.stream()
                            .filter(name -> !chosen.contains(name)
                                    && users(name, wanted).equals(users(next, present)))
                            .toList();
                },
                names -> {
                    visit.accept(answer.opened(hidden, names));
                    return true;
                });
    }

    private static List<Boolean> users(Name name, List<Set<Name>> freeNames) {
        return freeNames.stream().map(names -> names.contains(name)).toList();
    }
}
