package org.klaim.internal.api;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Flow;
import org.klaim.Branch;
import org.klaim.Claim;
import org.klaim.Hold;
import org.klaim.Locality;
import org.klaim.Proc;
import org.klaim.RecordTemplate;
import org.klaim.Selection;
import org.klaim.Space;
import org.klaim.Template;
import org.klaim.Tuple;
import org.klaim.TupleEvent;
import org.klaim.Where;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.value.Loc;

/** A {@link Space}: one caller, aimed at one locality. */
public class SpaceHandle implements Space {
    final ActionSubmitter caller;
    final ActionFactory actions;

    public SpaceHandle(ActionSubmitter caller, Loc target) {
        this(caller, new ActionFactory(caller.net(), target));
    }

    private SpaceHandle(ActionSubmitter caller, ActionFactory actions) {
        this.caller = caller;
        this.actions = actions;
    }

    final ActionResult call(Action action) throws InterruptedException {
        return caller.call(action, Nanos.NEVER);
    }

    @Override
    public final void out(Object... fields) throws InterruptedException {
        call(actions.out(fields));
    }

    @Override
    public final void outAll(List<Tuple> tuples) throws InterruptedException {
        call(actions.outAll(tuples));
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
    public final <R extends Record> R in(RecordTemplate<R> template) throws InterruptedException {
        return takeRecords(Action.Verb.IN, template).getFirst();
    }

    @Override
    public final <R extends Record> Optional<R> inp(RecordTemplate<R> template) throws InterruptedException {
        return takeRecords(Action.Verb.INP, template).stream().findFirst();
    }

    @Override
    public final <R extends Record> List<R> inAll(RecordTemplate<R> template) throws InterruptedException {
        return takeRecords(Action.Verb.INALL, template);
    }

    /** If one of the tuples cannot be read as a record, all go back. */
    private <R extends Record> List<R> takeRecords(Action.Verb verb, RecordTemplate<R> template)
            throws InterruptedException {
        Action take = actions.query(verb, new Object[] {template});
        ActionResult result = call(take);
        List<Tuple> taken = verb.isBulk()
                ? ActionFactory.tuples(result)
                : ActionFactory.tupleIfAny(result).stream().toList();
        try {
            return taken.stream().map(tuple -> tuple.as(template.type())).toList();
        } catch (IllegalArgumentException unreadable) {
            caller.giveBack(take, result);
            throw unreadable;
        }
    }

    @Override
    public final Claim claim(Duration lease, Object... template) throws InterruptedException {
        return new ClaimHandle(caller, actions, lease, call(actions.claim(lease, template)));
    }

    @Override
    public final Hold hold(Duration lease, Object... fields) throws InterruptedException {
        return HoldHandle.acquire(caller, actions.hold(null, true, lease, fields), Nanos.NEVER)
                .orElseThrow();
    }

    @Override
    public final Optional<Hold> holdIfAbsent(Template rival, Duration lease, Object... fields)
            throws InterruptedException {
        return HoldHandle.acquire(
                caller, actions.hold(requireNonNull(rival, "rival"), false, lease, fields), Nanos.NEVER);
    }

    @Override
    public final Hold holdWhenAbsent(Template rival, Duration lease, Object... fields) throws InterruptedException {
        return HoldHandle.acquire(
                        caller, actions.hold(requireNonNull(rival, "rival"), true, lease, fields), Nanos.NEVER)
                .orElseThrow();
    }

    @Override
    public final Flow.Publisher<TupleEvent> watch(Object... template) {
        Action.Watch watch = actions.watch(template);
        return subscriber -> new WatchSubscription(caller, watch, subscriber).start();
    }

    @Override
    public final Selection select(Branch... branches) throws InterruptedException {
        return AttributeActionFactory.selection(call(attributeActions().select(branches)));
    }

    @Override
    public final void send(Where to, Object... fields) throws InterruptedException {
        call(attributeActions().send(to, fields));
    }

    @Override
    public final Tuple receive(Where from, Object... template) throws InterruptedException {
        return ActionFactory.tuple(call(attributeActions().receive(from, template)));
    }

    @Override
    public final void await(Where condition) throws InterruptedException {
        call(attributeActions().await(condition));
    }

    @Override
    public final void set(Map<String, ?> attributes) throws InterruptedException {
        call(attributeActions().set(attributes));
    }

    @Override
    public final Map<String, Object> attributes() throws InterruptedException {
        return AttributeActionFactory.attributes(call(attributeActions().read()));
    }

    private AttributeActionFactory attributeActions() {
        return new AttributeActionFactory(caller, actions);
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
        return new SpaceHandle(caller, actions.at(actions.loc(caller.self(), name)));
    }

    @Override
    public final Space at(Locality locality) {
        return new SpaceHandle(caller, actions.at(actions.loc(locality)));
    }

    @Override
    public final Space expiring(Duration timeToLive) {
        return new SpaceHandle(caller, actions.expiring(timeToLive));
    }

    @Override
    public final Space delayed(Duration delay) {
        return new SpaceHandle(caller, actions.delayed(delay));
    }

    @Override
    public final Space idempotent(String key) {
        return new SpaceHandle(caller, actions.idempotent(key));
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
        return "the space of " + actions.target() + " from " + caller.self();
    }
}
