package org.klaim.internal.api;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.klaim.Claim;
import org.klaim.Locality;
import org.klaim.Proc;
import org.klaim.Space;
import org.klaim.Tuple;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.value.Loc;

/** A {@link Space}: one caller, aimed at one locality. */
class SpaceHandle implements Space {
    final CallSubmitter caller;
    final ActionFactory actions;

    SpaceHandle(CallSubmitter caller, Loc target) {
        this.caller = caller;
        actions = new ActionFactory(caller.station.net(), target);
    }

    final ActionResult call(Action action) throws InterruptedException {
        return caller.call(action, Nanos.NEVER);
    }

    @Override
    public final void out(Object... fields) throws InterruptedException {
        call(actions.out(fields));
    }

    @Override
    public final Tuple in(Object... template) throws InterruptedException {
        return ActionFactory.tuple(call(actions.query(Action.Verb.IN, template)));
    }

    @Override
    public final Tuple read(Object... template) throws InterruptedException {
        return ActionFactory.tuple(call(actions.query(Action.Verb.READ, template)));
    }

    @Override
    public final Optional<Tuple> inp(Object... template) throws InterruptedException {
        return ActionFactory.tupleIfAny(call(actions.query(Action.Verb.INP, template)));
    }

    @Override
    public final Optional<Tuple> readp(Object... template) throws InterruptedException {
        return ActionFactory.tupleIfAny(call(actions.query(Action.Verb.READP, template)));
    }

    @Override
    public final List<Tuple> inAll(Object... template) throws InterruptedException {
        return ActionFactory.tuples(call(actions.query(Action.Verb.INALL, template)));
    }

    @Override
    public final List<Tuple> readAll(Object... template) throws InterruptedException {
        return ActionFactory.tuples(call(actions.query(Action.Verb.READALL, template)));
    }

    @Override
    public final Claim claim(Duration lease, Object... template) throws InterruptedException {
        Action.Claim claim = actions.claim(lease, template);
        return new ClaimHandle(caller, claim, (ActionResult.Leased) call(claim));
    }

    @Override
    public final void eval(String name, Object... arguments) throws InterruptedException {
        call(actions.eval(name, arguments));
    }

    @Override
    public final void eval(Proc process) throws InterruptedException {
        call(actions.eval(process));
    }

    @Override
    public final Space at(String name) {
        return new SpaceHandle(caller, actions.loc(caller.process.self(), name));
    }

    @Override
    public final Space at(Locality locality) {
        return new SpaceHandle(caller, actions.loc(locality));
    }

    @Override
    public final Timed within(Duration timeout) {
        return new TimedHandle(caller, actions, Nanos.of(timeout));
    }

    @Override
    public final Async async() {
        return new AsyncHandle(caller, actions);
    }

    @Override
    public final String toString() {
        return "the space of " + actions.target() + " from " + caller.process.self();
    }
}
