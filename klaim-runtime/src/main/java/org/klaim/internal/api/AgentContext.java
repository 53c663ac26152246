package org.klaim.internal.api;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.List;
import java.util.Random;
import org.jspecify.annotations.Nullable;
import org.klaim.Agent;
import org.klaim.Context;
import org.klaim.Locality;
import org.klaim.Tuple;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.LocalAgent;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TupleValue;

/** The {@link Context} of one running agent. */
final class AgentContext extends SpaceHandle implements Context {
    private final Loc self;
    private final List<Object> arguments;
    private final long seed;
    private @Nullable Random random;

    AgentContext(CallSubmitter caller, List<Object> arguments, long seed) {
        super(caller, caller.process.self());
        self = caller.process.self();
        this.arguments = arguments;
        this.seed = seed;
    }

    @Override
    public Locality self() {
        return locality(self);
    }

    @Override
    public Tuple arguments() {
        return PublicTypeConverter.tuple(TupleValue.of(arguments.toArray()));
    }

    @Override
    public Locality newLocality() throws InterruptedException {
        return locality(((ActionResult.Value) call(new Action.New())).value());
    }

    @Override
    public void login(Locality peer) throws InterruptedException {
        call(new Action.Relink(actions.loc(peer), true));
    }

    @Override
    public void login(String peer) throws InterruptedException {
        call(new Action.Relink(actions.loc(self, peer), true));
    }

    @Override
    public void logout(Locality peer) throws InterruptedException {
        call(new Action.Relink(actions.loc(peer), false));
    }

    @Override
    public void logout(String peer) throws InterruptedException {
        call(new Action.Relink(actions.loc(self, peer), false));
    }

    @Override
    public void spawn(Agent agent) throws InterruptedException {
        call(new Action.Eval(self, new LocalAgent("a Java agent", requireNonNull(agent, "agent"))));
    }

    @Override
    public void sleep(Duration time) throws InterruptedException {
        call(new Action.Sleep(Nanos.of(time)));
    }

    @Override
    public Duration now() {
        return Duration.ofNanos(caller.now());
    }

    @Override
    public synchronized Random random() {
        if (random == null) {
            random = new Random(seed);
        }
        return random;
    }

    @Override
    public List<Locality> neighbours() {
        return actions.net().neighbours(self).stream()
                .map(AgentContext::locality)
                .toList();
    }

    private static Locality locality(Object loc) {
        return (Locality) PublicTypeConverter.export(loc);
    }
}
