package org.klaim.internal.api;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeoutException;
import org.klaim.Branch;
import org.klaim.Claim;
import org.klaim.Hold;
import org.klaim.Proc;
import org.klaim.Selection;
import org.klaim.Space;
import org.klaim.Template;
import org.klaim.Tuple;
import org.klaim.Where;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.text.TextEscapes;

/** The {@link Space.Timed} of one caller and one target. */
record TimedHandle(ActionSubmitter caller, ActionFactory actions, long timeout) implements Space.Timed {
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
        return caller.call(actions.claim(lease, template), timeout) instanceof ActionResult.Leased leased
                ? Optional.of(new ClaimHandle(caller, actions, lease, leased))
                : Optional.empty();
    }

    @Override
    public void out(Object... fields) throws InterruptedException, TimeoutException {
        inTime(actions.out(fields));
    }

    @Override
    public void outAll(List<Tuple> tuples) throws InterruptedException, TimeoutException {
        inTime(actions.outAll(tuples));
    }

    @Override
    public Hold hold(Duration lease, Object... fields) throws InterruptedException, TimeoutException {
        Action.Hold hold = actions.hold(null, true, lease, fields);
        return HoldHandle.acquire(caller, hold, timeout).orElseThrow(() -> timedOut(hold));
    }

    @Override
    public Optional<Hold> holdWhenAbsent(Template rival, Duration lease, Object... fields) throws InterruptedException {
        return HoldHandle.acquire(caller, actions.hold(requireNonNull(rival, "rival"), true, lease, fields), timeout);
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

    @Override
    public Optional<Selection> select(Branch... branches) throws InterruptedException {
        ActionResult result = caller.call(attributeActions().select(branches), timeout);
        return result == ActionResult.WITHDRAWN
                ? Optional.empty()
                : Optional.of(AttributeActionFactory.selection(result));
    }

    @Override
    public void send(Where to, Object... fields) throws InterruptedException, TimeoutException {
        inTime(attributeActions().send(to, fields));
    }

    @Override
    public Optional<Tuple> receive(Where from, Object... template) throws InterruptedException {
        return ActionFactory.tupleIfAny(caller.call(attributeActions().receive(from, template), timeout));
    }

    @Override
    public boolean await(Where condition) throws InterruptedException {
        return caller.call(attributeActions().await(condition), timeout) == ActionResult.DONE;
    }

    private AttributeActionFactory attributeActions() {
        return new AttributeActionFactory(caller, actions);
    }

    private ActionResult inTime(Action action) throws InterruptedException, TimeoutException {
        ActionResult result = caller.call(action, timeout);
        if (result == ActionResult.WITHDRAWN) {
            throw timedOut(action);
        }
        return result;
    }

    private TimeoutException timedOut(Action action) {
        return new TimeoutException(
                TextEscapes.clipped(action.toString(), 200) + " did not finish within " + Nanos.show(timeout));
    }
}
