package org.klaim.internal.model;

import java.util.List;
import org.klaim.internal.value.Loc;

/** Finds the actions that undo a result which its caller never got. */
public final class GiveBacks {
    private GiveBacks() {}

    /** What to send, in order; nothing if the action took nothing. */
    public static List<Action.Directed> of(Action action, ActionResult result) {
        return switch (action) {
            // A repeat may have been given the same answer, and only the node knows.
            case Action.Keyed(RequestKey key, Action.Directed inner) ->
                of(inner, result).isEmpty()
                        ? List.of()
                        : List.of(new Action.Revoke(inner.target(), key, identify(result)));
            case Action.Query query when !query.verb().removes() -> List.of();
            case Action.Fetch fetch -> List.of();
            case Action.Select select
            when result instanceof ActionResult.Selected(int branch, ActionResult inner) ->
                of(select.branches().get(branch), inner);
            case Action.Directed directed -> ofTaken(directed.target(), result);
            default -> List.of();
        };
    }

    /** A number that tells what a result took from all else that its node has given out. */
    public static long identify(ActionResult result) {
        return switch (result) {
            case ActionResult.Found found -> found.age();
            case ActionResult.FoundAll all
            when !all.matches().isEmpty() -> all.matches().getFirst().age();
            case ActionResult.Leased leased -> leased.claim();
            case ActionResult.Held held -> held.lease();
            case ActionResult.Page page -> page.cursor();
            default -> Action.Revoke.ANY_ANSWER;
        };
    }

    /** As {@link #of}, for an action that is known to have taken what the result holds. */
    public static List<Action.Directed> ofTaken(Loc target, ActionResult result) {
        return switch (result) {
            case ActionResult.Found found
            when found.age() != ActionResult.Found.NO_AGE -> List.of(new Action.GiveBack(target, found));
            // Youngest first: each then finds its place at the front of the line.
            case ActionResult.FoundAll all ->
                all.matches().reversed().stream()
                        .<Action.Directed>map(found -> new Action.GiveBack(target, found))
                        .toList();
            case ActionResult.Leased leased ->
                List.of(Action.Settle.of(Action.Settlement.RETURN, target, leased.claim()));
            case ActionResult.Held held -> List.of(Action.Settle.of(Action.Settlement.RETURN, target, held.lease()));
            case ActionResult.Page page -> List.of(new Action.CloseCursor(target, page.cursor()));
            default -> List.of();
        };
    }
}
