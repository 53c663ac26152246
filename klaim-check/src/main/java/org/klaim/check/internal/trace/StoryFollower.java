package org.klaim.check.internal.trace;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.klaim.check.internal.moves.Move;
import org.klaim.check.internal.net.NetSystem;
import org.klaim.check.internal.state.DecodedState;
import org.klaim.check.internal.state.FactMultiset;
import org.klaim.check.internal.state.StateFact;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.BlockedProcess;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.story.StepEquivalence;
import org.klaim.internal.story.Story;
import org.klaim.internal.story.StoryDivergence;
import org.klaim.internal.story.StoryNet;
import org.klaim.internal.story.StoryStep;
import org.klaim.internal.text.InputException;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.value.Loc;

/**
 * Looks for a run of a net that takes the steps of a saved story, in their order. It needs no scheduler, so it works
 * after the net has been edited, and for a story that the simulator or another version has told.
 *
 * <p>It is a depth-first search, since processes that look alike can take the same step. Moves that show no essential
 * step may come anywhere. One move can show several, such as a {@code send} and its receipts, which the simulator tells
 * some time apart. {@link StoryTolerances} has the other ways in which the engines tell one run differently.
 */
public final class StoryFollower {
    private static final int MOST_MOVES_TRIED = 500_000;
    private static final int MOST_ALTERNATIVES = 5;

    private final NetSystem system;
    private final Story saved;
    private final StoryNet net;
    private final StoryTolerances tolerances;
    private int tried;

    /**
     * What came of following a story.
     *
     * @param story of the run of the net, as far as it follows
     * @param departure null if it follows to the end
     */
    public record Result(Story story, @Nullable StoryDivergence departure) {}

    /**
     * A state of the search.
     *
     * @param next the first essential step of the story that is still to be taken
     * @param takenEarly the later ones that have been taken already
     */
    private record Position(FactMultiset state, int next, Set<Integer> takenEarly) {}

    /** The way to a position: the way to the one before, and the choice among its moves. */
    private record Way(Position position, @Nullable Way before, int choice) {}

    private StoryFollower(NetSystem system, Story saved) {
        this.system = system;
        this.saved = saved;
        net = StoryNet.of(system.constants().net());
        tolerances = new StoryTolerances(saved, system.constants());
    }

    /**
     * Follows a story as far as the net can.
     *
     * @throws InputException if the checker cannot step this net, or the search is too long
     */
    public static Result follow(NetSpec net, Story saved) {
        NetSystem.Question question = new NetSystem.Question.Properties(false);
        NetSystem system = new NetSystem(net, question, false, false);
        Result result = new StoryFollower(system, saved).search();
        return system.needsOrder()
                ? new StoryFollower(new NetSystem(net, question, false, true), saved).search()
                : result;
    }

    private Result search() {
        Way furthest = new Way(position(NetPath.of(system, List.of()).states.getFirst(), 0, Set.of()), null, 0);
        Deque<Way> open = new ArrayDeque<>(List.of(furthest));
        Set<Position> seen = new HashSet<>();
        Result complete = null;
        while (!open.isEmpty() && tried < MOST_MOVES_TRIED) {
            Way way = open.pop();
            if (!seen.add(way.position())) {
                continue;
            }
            furthest = way.position().next() > furthest.position().next() ? way : furthest;
            if (way.position().next() == saved.steps().size()) {
                Result result = finish(way);
                if (result.departure() == null && !result.story().failures().isEmpty()) {
                    return result;
                }
                complete = (complete == null || complete.departure() != null) ? result : complete;
            }
            successors(way).reversed().forEach(open::push);
        }
        if (complete == null && !open.isEmpty()) {
            throw new InputException(
                    SourcePosition.of("--replay"),
                    "there are too many ways to take the saved steps; the first "
                            + furthest.position().next() + " are possible, and the rest is open");
        }
        return complete != null ? complete : departure(furthest);
    }

    /** Those that take the next step come first. */
    private List<Way> successors(Way way) {
        Position from = way.position();
        StoryStep wanted = from.next() < saved.steps().size() ? saved.steps().get(from.next()) : null;
        List<Way> advancing = new ArrayList<>();
        List<Way> others = new ArrayList<>();
        List<Move> moves = moves(from);
        for (int choice = 0; choice < moves.size(); choice++) {
            Move move = moves.get(choice);
            if (isElsewhere(move, wanted)) {
                continue;
            }
            List<StoryStep> steps = essentialSteps(from, move);
            boolean advances = wanted != null && steps.stream().anyMatch(step -> StepEquivalence.areSame(wanted, step));
            boolean isEarly =
                    wanted != null && !steps.isEmpty() && tolerances.mayBeToldLater(move, steps.getFirst(), wanted);
            boolean isUntold =
                    (steps.isEmpty() && !move.isBudgeted()) || (!advances && tolerances.killsLate(move, from.next()));
            Set<Integer> taken = new HashSet<>(from.takenEarly());
            if (!isUntold && (advances || isEarly)) {
                steps.forEach(step -> take(step, from.next(), taken));
            }
            if (isUntold || taken.size() > from.takenEarly().size()) {
                (advances ? advancing : others)
                        .add(new Way(position(after(from, move), from.next(), taken), way, choice));
            }
        }
        if (wanted != null && tolerances.maySkip(wanted)) {
            others.add(new Way(position(from.state(), from.next() + 1, from.takenEarly()), way, -1));
        }
        advancing.addAll(others);
        return advancing;
    }

    private FactMultiset after(Position position, Move move) {
        return system.naming()
                .canonical(system.effects().of(position.state(), move).state());
    }

    /** Spares working out the plain actions of all other nodes, which in a large net are nearly all the moves. */
    private static boolean isElsewhere(Move move, @Nullable StoryStep wanted) {
        if (!(move instanceof Move.Complete complete)
                || !(complete.action() instanceof Action.Out || complete.action() instanceof Action.Query)) {
            return false;
        }
        Loc here = ((StateFact.Running) move.actor().fact()).process().here();
        return wanted == null || (wanted.kind() != StoryStep.Kind.NOTE && !StepEquivalence.isAt(wanted, here));
    }

    /** Marks as taken the first saved step like this one that is not yet, if there is any. */
    private void take(StoryStep step, int from, Set<Integer> taken) {
        IntStream.range(from, saved.steps().size())
                .filter(index -> !taken.contains(index)
                        && StepEquivalence.isEssential(saved.steps().get(index)))
                .filter(index -> StepEquivalence.areSame(saved.steps().get(index), step))
                .findFirst()
                .ifPresent(taken::add);
    }

    private Position position(FactMultiset state, int from, Set<Integer> taken) {
        Set<Integer> early = new HashSet<>(taken);
        int next = from;
        while (next < saved.steps().size()
                && (early.remove(next)
                        || !StepEquivalence.isEssential(saved.steps().get(next)))) {
            next++;
        }
        return new Position(state, next, Set.copyOf(early));
    }

    private Result finish(Way end) {
        List<Way> ways = waysTo(end);
        NetPath run = path(ways);
        tried += ways.size();
        int cycleStart = saved.cycleStart().orElse(-1);
        if (cycleStart < 0) {
            return new Result(run.story(), null);
        }
        // Moves that show nothing may lie on either side of the start of the cycle.
        int before = (int) ways.stream()
                .filter(way -> requireNonNull(way.before()).position().next() < cycleStart)
                .count();
        for (int start = before; start <= ways.size(); start++) {
            if (run.repeatsFairlyFrom(start)) {
                return new Result(run.repeatingFrom(start).story(), null);
            }
        }
        boolean hasCycle = cycleStart < saved.steps().size();
        return new Result(
                run.story(), hasCycle ? new StoryDivergence(saved.steps().size(), List.of(), List.of()) : null);
    }

    private Result departure(Way furthest) {
        Position at = furthest.position();
        StoryStep wanted = saved.steps().get(at.next());
        Story story = path(waysTo(furthest)).story();
        List<StoryStep> instead = moves(at).stream()
                .filter(move -> move.isBudgeted() == (wanted.kind() == StoryStep.Kind.FAULT))
                .flatMap(move -> essentialSteps(at, move).stream().limit(1))
                .filter(step -> StepEquivalence.isAt(wanted, step.at()))
                .distinct()
                .limit(MOST_ALTERNATIVES)
                .toList();
        List<BlockedProcess> waiting = story.blocked().stream()
                .filter(process ->
                        wanted.kind() != StoryStep.Kind.FAULT && StepEquivalence.isAt(wanted, process.node()))
                .toList();
        return new Result(story, new StoryDivergence(at.next(), instead, waiting));
    }

    /** One for each move. */
    private static List<Way> waysTo(Way end) {
        List<Way> ways = new ArrayList<>();
        for (Way way = end; way.before() != null; way = way.before()) {
            if (way.choice() >= 0) {
                ways.add(way);
            }
        }
        return ways.reversed();
    }

    private NetPath path(List<Way> ways) {
        return NetPath.of(system, ways.stream().map(Way::choice).toList());
    }

    private List<Move> moves(Position position) {
        return system.enabledMoves().moves(new DecodedState(system.constants(), position.state()));
    }

    private List<StoryStep> essentialSteps(Position position, Move move) {
        tried++;
        return new CounterexampleStory(system, net)
                .steps(position.state(), move).stream()
                        .filter(StepEquivalence::isEssential)
                        .toList();
    }
}
