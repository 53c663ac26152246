package org.klaim.internal.api;

import org.klaim.Claim;
import org.klaim.Tuple;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.Nanos;

/** A {@link Claim}. Its state is at the node that holds the tuple; this only remembers not to release twice. */
final class ClaimHandle implements Claim {
    private final CallSubmitter caller;
    private final Action.Claim claim;
    private final ActionResult.Leased leased;
    private volatile boolean ended;

    ClaimHandle(CallSubmitter caller, Action.Claim claim, ActionResult.Leased leased) {
        this.caller = caller;
        this.claim = claim;
        this.leased = leased;
    }

    @Override
    public Tuple tuple() {
        return PublicTypeConverter.tuple(leased.tupleValue());
    }

    @Override
    public void renew() throws InterruptedException {
        settle(Action.Settlement.RENEW);
    }

    @Override
    public void commit(Tuple... results) throws InterruptedException {
        settle(Action.Settlement.COMMIT, results);
        ended = true;
    }

    @Override
    public void close() {
        // A dead process does nothing, not even in a finally block: its lease has to run out.
        if (!ended && (!caller.process.isKilled() || caller.station.isClosed())) {
            ended = true;
            caller.giveBack(claim, leased);
        }
    }

    private void settle(Action.Settlement how, Tuple... results) throws InterruptedException {
        ActionFactory actions = new ActionFactory(caller.station.net(), claim.target());
        if (caller.call(actions.settle(how, leased.claim(), results), Nanos.NEVER) != ActionResult.DONE) {
            ended = true;
            throw new LapsedException(tuple());
        }
    }
}
