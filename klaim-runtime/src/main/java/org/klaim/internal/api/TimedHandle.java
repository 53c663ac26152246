package org.klaim.internal.api;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeoutException;
import org.klaim.Claim;
import org.klaim.Proc;
import org.klaim.Space;
import org.klaim.Tuple;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.text.TextEscapes;

/** What {@link Space#within} gives. */
record TimedHandle(CallSubmitter caller, ActionFactory actions, long timeout) implements Space.Timed {
    @Override
    public Optional<Tuple> in(Object... template) throws InterruptedException {
        return ActionFactory.tupleIfAny(caller.call(actions.query(Action.Verb.IN, template), timeout));
    }

    @Override
    public Optional<Tuple> read(Object... template) throws InterruptedException {
        return ActionFactory.tupleIfAny(caller.call(actions.query(Action.Verb.READ, template), timeout));
    }

    @Override
    public Optional<Claim> claim(Duration lease, Object... template) throws InterruptedException {
        Action.Claim claim = actions.claim(lease, template);
        return caller.call(claim, timeout) instanceof ActionResult.Leased leased
                ? Optional.of(new ClaimHandle(caller, claim, leased))
                : Optional.empty();
    }

    @Override
    public void out(Object... fields) throws InterruptedException, TimeoutException {
        inTime(actions.out(fields));
    }

    @Override
    public Optional<Tuple> inp(Object... template) throws InterruptedException, TimeoutException {
        return ActionFactory.tupleIfAny(inTime(actions.query(Action.Verb.INP, template)));
    }

    @Override
    public Optional<Tuple> readp(Object... template) throws InterruptedException, TimeoutException {
        return ActionFactory.tupleIfAny(inTime(actions.query(Action.Verb.READP, template)));
    }

    @Override
    public List<Tuple> inAll(Object... template) throws InterruptedException, TimeoutException {
        return ActionFactory.tuples(inTime(actions.query(Action.Verb.INALL, template)));
    }

    @Override
    public List<Tuple> readAll(Object... template) throws InterruptedException, TimeoutException {
        return ActionFactory.tuples(inTime(actions.query(Action.Verb.READALL, template)));
    }

    @Override
    public void eval(String name, Object... arguments) throws InterruptedException, TimeoutException {
        inTime(actions.eval(name, arguments));
    }

    @Override
    public void eval(Proc process) throws InterruptedException, TimeoutException {
        inTime(actions.eval(process));
    }

    private ActionResult inTime(Action action) throws InterruptedException, TimeoutException {
        ActionResult result = caller.call(action, timeout);
        if (result == ActionResult.WITHDRAWN) {
            throw new TimeoutException(
                    TextEscapes.clipped(action.toString(), 200) + " did not finish within " + Nanos.show(timeout));
        }
        return result;
    }
}
