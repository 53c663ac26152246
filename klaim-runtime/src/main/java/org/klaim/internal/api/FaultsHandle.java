package org.klaim.internal.api;

import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.klaim.Faults;
import org.klaim.internal.lang.SnippetReader;
import org.klaim.internal.model.Fault;
import org.klaim.internal.model.Link;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TemplateValue;

/**
 * {@link Faults} for any engine.
 *
 * @param engine injects a fault, and says whether it applied
 */
public record FaultsHandle(NetSpec net, Predicate<Fault> engine) implements Faults {
    @Override
    public boolean crash(String node) {
        return strike(Fault.Kind.CRASH, node);
    }

    @Override
    public boolean restart(String node) {
        return strike(Fault.Kind.RESTART, node);
    }

    @Override
    public boolean wipe(String node) {
        return strike(Fault.Kind.WIPE, node);
    }

    @Override
    public boolean kill(String node) {
        return strike(Fault.Kind.KILL, node);
    }

    @Override
    public boolean lose(String node, Object... template) {
        Loc where = node(node);
        TemplateValue pattern = new ActionFactory(net, where).pattern(template);
        return engine.test(new Fault.Lose(where, pattern));
    }

    @Override
    public boolean pause(String node) {
        return strike(Fault.Kind.PAUSE, node);
    }

    @Override
    public boolean resume(String node) {
        return strike(Fault.Kind.RESUME, node);
    }

    @Override
    public boolean cut(String a, String b) {
        return engine.test(new Fault.Cut(new Link(net.locality(a), net.locality(b))));
    }

    @Override
    public boolean mend(String a, String b) {
        return engine.test(new Fault.Mend(new Link(net.locality(a), net.locality(b))));
    }

    @Override
    public boolean partition(List<List<String>> groups) {
        Set<String> seen = new HashSet<>();
        for (List<String> group : groups) {
            for (String name : new LinkedHashSet<>(group)) {
                if (!seen.add(name)) {
                    throw new IllegalArgumentException("node '" + name + "' is in two groups of the partition");
                }
            }
        }
        return engine.test(new Fault.Partition(groups.stream()
                .map(group -> group.stream().map(this::node).toList())
                .toList()));
    }

    @Override
    public boolean heal() {
        return partition(List.of());
    }

    @Override
    public boolean slow(String a, String b, Duration delay, Duration jitter) {
        if (delay.isNegative() || jitter.isNegative()) {
            throw new IllegalArgumentException("delay and jitter cannot be negative: " + delay + ", " + jitter);
        }
        return engine.test(new Fault.Slow(node(a), node(b), true, Nanos.of(delay), Nanos.of(jitter)));
    }

    @Override
    public boolean flaky(String a, String b, double loss, double duplicate) {
        if (!(loss >= 0 && loss <= 1 && duplicate >= 0 && duplicate <= 1)) {
            throw new IllegalArgumentException("loss and duplicate must be from 0 to 1: " + loss + ", " + duplicate);
        }
        return engine.test(new Fault.Flaky(node(a), node(b), true, loss, duplicate));
    }

    @Override
    public boolean inject(String fault) {
        return engine.test(SnippetReader.fault(net, fault));
    }

    private boolean strike(Fault.Kind kind, String node) {
        return engine.test(new Fault.OfNode(kind, node(node)));
    }

    private Loc node(String name) {
        Loc loc = net.locality(name);
        if (loc.isFresh()) {
            throw new IllegalArgumentException(
                    "this fault strikes declared nodes; " + name + " lives at " + loc.home());
        }
        return loc;
    }
}
