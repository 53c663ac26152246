package org.klaim.net.internal.inspection;

import io.vertx.core.Context;
import io.vertx.core.Future;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.fabric.Endpoint;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TemplateValue;
import org.klaim.net.internal.live.LiveEngine;

/** Collects the state and the events of the whole net, by asking the {@link HostInspector} of each host. Used on one event loop, where its answers also arrive. */
public final class ClusterInspector {
    private final HostInspector own;
    private final LiveEngine engine;
    private final Context context;
    private final RemoteInspector remoteInspector;
    private final Map<Long, Long> positions = new HashMap<>();

    public ClusterInspector(HostInspector own, Context context) {
        this.own = own;
        this.context = context;
        engine = own.engine();
        remoteInspector = new RemoteInspector(engine, context);
    }

    /** The status of each host; a silent one for a host that does not answer. */
    public Future<Map<Long, HostStatus>> statuses() {
        Map<Long, HostStatus> statuses = new TreeMap<>();
        List<Future<HostStatus>> answers = hosts().stream()
                .map(host -> (host == engine.host()
                                ? BlockingWork.run(context, own::status)
                                : remoteInspector.status(host))
                        .otherwise(
                                error -> HostStatus.silent(engine.hosts().getOrDefault(host, Long.toHexString(host))))
                        .andThen(answer -> statuses.put(host, answer.result())))
                .toList();
        return Future.all(answers).map(statuses);
    }

    /** The oldest matches at a locality and their total, as JSON. */
    public Future<String> tuples(Loc where, @Nullable TemplateValue pattern, int limit) {
        Endpoint owner = engine.fabric().snapshot().of(where).owner();
        if (owner == null || owner.host() == engine.host()) {
            return BlockingWork.run(context, () -> own.tuples(where, pattern, limit));
        }
        return remoteInspector
                .tuples(owner.host(), where, pattern, limit)
                .recover(error -> Future.failedFuture(
                        new IllegalStateException("the host of " + where + " does not answer", error)));
    }

    /** The events on all hosts since the last call, by this host's clock. */
    public Future<List<DashboardEvent>> events() {
        List<DashboardEvent> events = new ArrayList<>();
        positions.keySet().retainAll(hosts());
        List<Future<?>> answers = new ArrayList<>();
        for (long host : hosts()) {
            long from = positions.getOrDefault(host, -1L);
            Future<EventLog.Page> answer = host == engine.host()
                    ? BlockingWork.run(context, () -> own.events.read(from, false))
                    : remoteInspector.events(host, from);
            answers.add(answer.map(page -> {
                        long ahead = host == engine.host() ? 0 : page.millis() - millis();
                        page.events()
                                .forEach(event -> events.add(new DashboardEvent(
                                        event.kind(),
                                        event.millis() - ahead,
                                        event.node(),
                                        event.text(),
                                        event.count())));
                        return positions.put(host, page.next());
                    })
                    .otherwiseEmpty());
        }
        return Future.all(answers)
                .map(all -> events.stream()
                        .sorted(Comparator.comparingLong(DashboardEvent::millis))
                        .toList());
    }

    /** Makes {@link #events} begin afresh. */
    public void forgetEvents() {
        positions.clear();
    }

    /** This host's clock. */
    public long millis() {
        return engine.elapsed() / Nanos.MILLISECOND;
    }

    private Set<Long> hosts() {
        return engine.hosts().keySet();
    }
}
