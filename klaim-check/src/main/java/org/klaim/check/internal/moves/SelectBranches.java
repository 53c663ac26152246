package org.klaim.check.internal.moves;

import java.util.List;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;

/** Treats every action as a choice among branches. One that is no {@code select} is its own only branch. */
public final class SelectBranches {
    private SelectBranches() {}

    public static List<Action> of(Action action) {
        return action instanceof Action.Select select ? select.branches() : List.of(action);
    }

    /** The result of the whole action, given that of one branch. */
    public static ActionResult result(Action action, int branch, ActionResult result) {
        return action instanceof Action.Select ? new ActionResult.Selected(branch, result) : result;
    }

    /** The result of the whole action if the failure detector tells one branch that its node is down. */
    public static ActionResult suspicion(Action action, int branch) {
        return result(action, branch, action instanceof Action.Up ? ActionResult.MISSED : ActionResult.DONE);
    }

    /** The number of the branch that gave a result. */
    public static int number(ActionResult result) {
        return result instanceof ActionResult.Selected selected ? selected.branch() : 0;
    }

    /** The branch that gave a result. */
    static Action taken(Action action, ActionResult result) {
        return action instanceof Action.Select select ? select.branches().get(number(result)) : action;
    }
}
