package org.klaim.net.internal.inspection;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.fabric.Endpoint;
import org.klaim.internal.json.JsonStreams;
import org.klaim.internal.json.JsonValueWriter;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.Attributes;
import org.klaim.internal.model.BlockedProcess;
import org.klaim.internal.model.Link;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.model.TupleEntry;
import org.klaim.internal.model.TupleState;
import org.klaim.internal.node.Node;
import org.klaim.internal.text.TextEscapes;
import org.klaim.internal.value.ListValue;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.value.TupleValue;
import org.klaim.internal.value.Values;
import org.klaim.net.internal.live.HostListener;
import org.klaim.net.internal.live.LiveEngine;

/** Answers questions about the nodes of one host. Thread-safe. It takes the nodes' locks, so ask off the event loop. */
public final class HostInspector implements AutoCloseable {
    private static final int MOST_BLOCKED = 2_000;
    private static final int MOST_PAIRS = 100_000;
    private static final int MOST_BYTES_SHOWN = 1 << 20;
    private static final int LONGEST_ACTION = 500;
    private static final int LARGEST_ATTRIBUTE = 1_000;

    final EventLog events;
    private final LiveEngine engine;
    final String name;
    private final Map<Link, LongAdder> traffic = new ConcurrentHashMap<>();
    private final Runnable stopCounting;

    /** @param name what people call this host */
    public HostInspector(LiveEngine engine, String name) {
        this.engine = engine;
        this.name = name;
        events = new EventLog(engine);
        stopCounting = engine.watch(new HostListener() {
            @Override
            public void served(Endpoint caller, long call, Loc from, Action.Directed action, ActionResult result) {
                if (from.node() != action.target().node()) {
                    count(new Link(from.home(), action.target().home()));
                }
            }
        });
    }

    public LiveEngine engine() {
        return engine;
    }

    private void count(Link link) {
        LongAdder actions = traffic.get(link);
        if (actions != null) {
            actions.increment();
        } else if (traffic.size() < MOST_PAIRS) {
            traffic.computeIfAbsent(link, unused -> new LongAdder()).increment();
        }
    }

    HostStatus status() {
        Map<Integer, HostStatus.Load> loads = new HashMap<>();
        long room = MOST_BYTES_SHOWN;
        for (Loc loc : engine.net().localities()) {
            Attributes attributes = small(engine.inspect(loc, Node::attributes).orElse(Attributes.NONE), room);
            room -= attributes.weight();
            engine.inspect(loc, Node::counts)
                    .ifPresent(counts -> loads.put(
                            loc.node(),
                            new HostStatus.Load(
                                    counts.tuples(),
                                    counts.claimed(),
                                    counts.delayed(),
                                    counts.dead(),
                                    counts.processes(),
                                    counts.actions(),
                                    attributes)));
        }
        Map<Link, Long> actions = new HashMap<>();
        traffic.forEach((link, count) -> actions.put(link, count.sum()));
        List<BlockedProcess> blocked = new ArrayList<>();
        long blockedCount = engine.blocked(MOST_BLOCKED, blocked);
        blocked.replaceAll(one -> new BlockedProcess(
                one.node(), one.place(), TextEscapes.clipped(one.action(), LONGEST_ACTION), one.why()));
        return new HostStatus(name, loads, actions, blocked, blockedCount);
    }

    private static Attributes small(Attributes all, long room) {
        Attributes kept = all.only(name -> {
            Object value = requireNonNull(all.get(name));
            return ListValue.weightOf(value) <= LARGEST_ATTRIBUTE && !Values.holdsCode(List.of(value));
        });
        return kept.weight() > room ? Attributes.NONE : new Attributes(kept.values(), all.privateNames());
    }

    /** The oldest matches in sight and in each other state, and their totals, as the JSON that a client gets. A node that is not here has none. */
    String tuples(Loc where, @Nullable TemplateValue pattern, int limit) {
        List<TupleValue> matches =
                engine.inspect(where, node -> node.tuples(where, pattern)).orElse(List.of());
        return JsonStreams.text(json -> {
            json.writeStartObject();
            json.writeFieldName("tuples");
            JsonValueWriter.tuples(json, matches.subList(0, shown(matches, limit)));
            json.writeNumberField("total", matches.size());
            for (TupleState state : TupleState.values()) {
                List<TupleEntry> entries =
                        engine.inspect(where, node -> node.tuplesIn(state, where)).orElse(List.of()).stream()
                                .filter(entry -> pattern == null || pattern.matches(entry.tupleValue()))
                                .toList();
                if (!entries.isEmpty()) {
                    write(json, state, entries, limit);
                }
            }
            json.writeEndObject();
        });
    }

    private void write(JsonGenerator json, TupleState state, List<TupleEntry> entries, int limit) throws IOException {
        String key = state.name().toLowerCase(Locale.ROOT);
        int count =
                shown(entries.stream().limit(limit).map(TupleEntry::tupleValue).toList(), limit);
        json.writeArrayFieldStart(key);
        for (TupleEntry entry : entries.subList(0, count)) {
            json.writeStartObject();
            json.writeFieldName("tuple");
            JsonValueWriter.tuple(json, entry.tupleValue());
            if (state != TupleState.HELD) {
                json.writeNumberField("attempt", entry.terms().failures() + 1);
            }
            if (state == TupleState.DELAYED) {
                json.writeNumberField("delay_ms", Math.ceilDiv(entry.terms().delayNanos(), Nanos.MILLISECOND));
            }
            json.writeEndObject();
        }
        json.writeEndArray();
        json.writeNumberField(key + "_total", entries.size());
    }

    /** How many tuples to show: up to the limit, or fewer if they are large, so that a view cannot exhaust the host. */
    private int shown(List<TupleValue> tuples, int limit) {
        int count = 0;
        long bytes = 0;
        while (count < Math.min(limit, tuples.size()) && bytes < MOST_BYTES_SHOWN) {
            bytes += engine.net().limits().weigh(tuples.get(count++));
        }
        return count;
    }

    @Override
    public void close() {
        stopCounting.run();
        events.stopRecording();
    }
}
