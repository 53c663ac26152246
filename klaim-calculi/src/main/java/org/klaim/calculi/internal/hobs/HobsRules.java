package org.klaim.calculi.internal.hobs;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.hobs.HobsTerm.Choice;
import org.klaim.calculi.internal.hobs.HobsTerm.Compose;
import org.klaim.calculi.internal.hobs.HobsTerm.Feed;
import org.klaim.calculi.internal.hobs.HobsTerm.Input;
import org.klaim.calculi.internal.hobs.HobsTerm.Link;
import org.klaim.calculi.internal.hobs.HobsTerm.Nil;
import org.klaim.calculi.internal.hobs.HobsTerm.Output;
import org.klaim.calculi.internal.hobs.HobsTerm.ProcessVariable;
import org.klaim.calculi.internal.term.Name;
import org.klaim.calculi.internal.term.Substitution;

/** The rules of HOBS (Figure 2): how a process hears a message, and what steps it takes. */
final class HobsRules {
    /**
     * One step.
     *
     * @param spoken the message, even if a link has made the step silent; null for the step of a feed
     * @param result computed only when needed, since everyone else must hear the message for it
     */
    record Transition(String rule, boolean silent, @Nullable HobsTerm spoken, Supplier<HobsTerm> result) {
        Transition within(UnaryOperator<HobsTerm> context) {
            return new Transition(rule, silent, spoken, () -> context.apply(result.get()));
        }

        /** What those around hear; null if the step is silent. */
        @Nullable
        HobsTerm audible() {
            return silent ? null : spoken;
        }
    }

    private HobsRules() {}

    /** What a process becomes when it hears a message. A variable keeps it for whatever it stands for. */
    static HobsTerm hear(HobsTerm term, HobsTerm message) {
        return switch (term) {
            case Nil nil -> nil;
            case Input(Name variable, HobsTerm body) ->
                new Substitution().with(variable, message).apply(body);
            case Output output -> output;
            case Choice choice -> hear(choice.input(), message);
            case Compose compose -> compose.map(member -> hear(member, message));
            case Link(HobsTerm left, HobsTerm right) -> new Link(left, hear(right, message));
            case Feed feed -> new Feed(feed, message);
            case ProcessVariable variable -> new Feed(variable, message);
        };
    }

    /** The steps of a term that is not {@linkplain #isBlocked blocked}. */
    static List<Transition> transitions(HobsTerm term) {
        return switch (term) {
            case Output(HobsTerm message, HobsTerm next) ->
                List.of(new Transition("Output", false, message, () -> next));
            case Choice choice ->
                List.of(new Transition("Choice", false, choice.output().message(), choice.output()::next));
            case Compose compose -> compose(compose.members());
            case Link link -> link(link.left(), link.right());
            case Feed feed -> List.of(new Transition("Feed", true, null, () -> feed(feed)));
            default -> List.of();
        };
    }

    /** Compose: one member steps, and the others hear what it says. */
    private static List<Transition> compose(List<HobsTerm> members) {
        List<Transition> all = new ArrayList<>();
        for (int i = 0; i < members.size(); i++) {
            int speaker = i;
            for (Transition step : transitions(members.get(i))) {
                HobsTerm said = step.audible();
                all.add(step.within(next -> new Compose(IntStream.range(0, members.size())
                        .mapToObj(j -> j == speaker ? next : said == null ? members.get(j) : hear(members.get(j), said))
                        .toList())));
            }
        }
        return all;
    }

    /** Link: the left steps unheard by the right; what the right says, only the left hears. */
    private static List<Transition> link(HobsTerm left, HobsTerm right) {
        List<Transition> all = new ArrayList<>();
        transitions(left).forEach(step -> all.add(step.within(next -> new Link(next, right))));
        for (Transition step : transitions(right)) {
            HobsTerm said = step.audible();
            all.add(
                    said == null
                            ? step.within(next -> new Link(left, next))
                            : new Transition("Link", true, said, () -> new Link(hear(left, said), step.result.get())));
        }
        return all;
    }

    /** Feed: the innermost process hears its first message. */
    static HobsTerm feed(Feed feed) {
        return feed.process() instanceof Feed inner
                ? new Feed(feed(inner), feed.message())
                : hear(feed.process(), feed.message());
    }

    /** Whether a variable is running, so that the term's steps are unknown. */
    static boolean isBlocked(HobsTerm term) {
        return switch (term) {
            case ProcessVariable variable -> true;
            case Compose compose -> compose.members().stream().anyMatch(HobsRules::isBlocked);
            case Link link -> isBlocked(link.left()) || isBlocked(link.right());
            case Feed feed -> isBlocked(feed.head());
            default -> false;
        };
    }
}
