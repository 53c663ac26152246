package org.klaim.internal.api;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.klaim.Branch;
import org.klaim.Claim;
import org.klaim.Proc;
import org.klaim.Selection;
import org.klaim.Space;
import org.klaim.Tuple;
import org.klaim.Where;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.Nanos;

/** The {@link Space.Async} of one caller and one target. */
record AsyncHandle(ActionSubmitter caller, ActionFactory actions) implements Space.Async {
    @Override
    public CompletableFuture<@Nullable Void> out(Object... fields) {
        return done(actions.out(fields));
    }

    @Override
    public CompletableFuture<@Nullable Void> outAll(List<Tuple> tuples) {
        return done(actions.outAll(tuples));
    }

    @Override
    public CompletableFuture<Tuple> in(Object... template) {
        return query(Action.Verb.IN, template, ActionFactory::tuple);
    }

    @Override
    public CompletableFuture<Tuple> read(Object... template) {
        return query(Action.Verb.READ, template, ActionFactory::tuple);
    }

    @Override
    public CompletableFuture<Optional<Tuple>> inp(Object... template) {
        return query(Action.Verb.INP, template, ActionFactory::tupleIfAny);
    }

    @Override
    public CompletableFuture<Optional<Tuple>> readp(Object... template) {
        return query(Action.Verb.READP, template, ActionFactory::tupleIfAny);
    }

    @Override
    public CompletableFuture<List<Tuple>> inAll(Object... template) {
        return query(Action.Verb.INALL, template, ActionFactory::tuples);
    }

    @Override
    public CompletableFuture<List<Tuple>> readAll(Object... template) {
        return query(Action.Verb.READALL, template, ActionFactory::tuples);
    }

    @Override
    public CompletableFuture<Claim> claim(Duration lease, Object... template) {

        return caller.submit(
                actions.claim(lease, template), Nanos.NEVER, result -> new ClaimHandle(caller, actions, lease, result));
    }

    @Override
    public CompletableFuture<@Nullable Void> eval(String name, Object... arguments) {
        return done(actions.eval(name, arguments));
    }

    @Override
    public CompletableFuture<@Nullable Void> eval(Proc process) {
        return done(actions.eval(process));
    }

    @Override
    public CompletableFuture<Selection> select(Branch... branches) {
        return caller.submit(attributeActions().select(branches), Nanos.NEVER, AttributeActionFactory::selection);
    }

    @Override
    public CompletableFuture<@Nullable Void> send(Where to, Object... fields) {
        return done(attributeActions().send(to, fields));
    }

    @Override
    public CompletableFuture<Tuple> receive(Where from, Object... template) {
        return caller.submit(attributeActions().receive(from, template), Nanos.NEVER, ActionFactory::tuple);
    }

    @Override
    public CompletableFuture<@Nullable Void> await(Where condition) {
        return done(attributeActions().await(condition));
    }

    @Override
    public CompletableFuture<@Nullable Void> set(Map<String, ?> attributes) {
        return done(attributeActions().set(attributes));
    }

    private AttributeActionFactory attributeActions() {
        return new AttributeActionFactory(caller, actions);
    }

    private <T> CompletableFuture<T> query(Action.Verb verb, Object[] template, Function<ActionResult, T> reading) {
        return caller.submit(actions.query(verb, template), Nanos.NEVER, reading);
    }

    private CompletableFuture<@Nullable Void> done(Action action) {
        return caller.<@Nullable Void>submit(action, Nanos.NEVER, result -> null);
    }
}
