package org.klaim.internal.story.saved;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.BlockedProcess;
import org.klaim.internal.model.Failure;
import org.klaim.internal.model.Link;
import org.klaim.internal.model.Property;
import org.klaim.internal.story.StateChange;
import org.klaim.internal.story.Story;
import org.klaim.internal.story.StoryNet;
import org.klaim.internal.story.StoryStep;
import org.klaim.internal.story.Verdict;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.value.Loc;

/**
 * Turns a {@link Story} into the {@link JsonTree} of a saved failure, which {@link StoryReader} reads. What is empty is
 * left out. Localities are written by name, and source lines once, to be referred to by position.
 */
final class StoryWriter {
    private final StoryNet net;
    private final Map<SourcePosition, Integer> places = new LinkedHashMap<>();

    /** A JSON object under construction. */
    private record Members(Map<String, Object> map) {
        Members() {
            this(new LinkedHashMap<>());
        }

        Members and(String name, @Nullable Object value) {
            if (value != null && !value.equals("") && !value.equals(Map.of())) {
                map.put(name, value instanceof Enum<?> constant ? JsonTree.word(constant) : value);
            }
            return this;
        }
    }

    private StoryWriter(StoryNet net) {
        this.net = net;
    }

    static Object tree(Story story) {
        return new StoryWriter(story.net()).story(story).map();
    }

    private Members story(Story story) {
        List<Verdict> properties = story.verdicts().stream()
                .filter(verdict -> verdict.property().kind() != Property.Kind.MEASURE)
                .toList();
        return new Members()
                .and("timed", story.timed())
                .and("nodes", each(net.nodes(), StoryWriter::node))
                .and("link_all", net.linkAll())
                .and(
                        "links",
                        net.links().stream()
                                .map(link -> names(List.of(link.a(), link.b())))
                                .toList())
                .and("steps", each(story.steps(), step -> step(step, story.timed())))
                .and(
                        "cycle_start",
                        story.cycleStart().isPresent() ? story.cycleStart().getAsInt() : null)
                .and("verdicts", each(properties, this::verdict))
                .and("errors", each(story.errors(), this::error))
                .and("blocked", each(story.blocked(), this::blocked))
                .and("places", each(List.copyOf(places.keySet()), StoryWriter::sourceLine));
    }

    private static Members node(StoryNet.Member node) {
        return new Members()
                .and("name", node.loc().toString())
                .and("label", node.label())
                .and("private", node.loc().isPrivate())
                // As text, which a tool that reformats the file cannot round.
                .and("position", node.position().stream().map(String::valueOf).toList())
                .and("tuples", node.tuples())
                .and("attributes", node.attributes());
    }

    private Members step(StoryStep step, boolean timed) {
        return new Members()
                .and("kind", step.kind())
                .and("at", name(step.at()))
                .and("process", step.process().name())
                .and(
                        "process_number",
                        step.process().number() == 0 ? null : step.process().number())
                .and("variables", step.process().variables())
                .and("target", name(step.target()))
                .and("text", step.text())
                .and("result", step.result())
                .and("payload", step.payload())
                .and("place", place(step.place()))
                .and("nanos", timed ? step.sentNanos() + " " + step.nanos() + " " + step.answeredNanos() : null)
                .and("changes", each(step.changes(), this::change));
    }

    private Members change(StateChange change) {
        Members members = new Members();
        return switch (change) {
            case StateChange.Added(Loc where, String tuple) ->
                members.and("added", tuple).and("at", name(where));
            case StateChange.Removed(Loc where, String tuple) ->
                members.and("removed", tuple).and("at", name(where));
            case StateChange.Attributed(Loc node, Map<String, String> attributes) ->
                members.and("attributes_of", name(node)).and("attributes", attributes);
            case StateChange.Relinked(Link link, boolean came) ->
                members.and(came ? "linked" : "unlinked", names(List.of(link.a(), link.b())));
            case StateChange.Became(Loc node, StateChange.Condition condition) ->
                members.and("became", condition).and("at", name(node));
            case StateChange.Partitioned(List<List<Loc>> groups) ->
                members.and("partition", groups.stream().map(this::names).toList());
        };
    }

    private Members verdict(Verdict verdict) {
        Property property = verdict.property();
        return new Members()
                .and("kind", property.kind())
                .and("name", property.name())
                .and("place", place(property.place()))
                .and("value", verdict.value());
    }

    private Members error(Failure error) {
        return new Members()
                .and("at", name(error.node()))
                .and("place", place(error.place()))
                .and("message", error.message());
    }

    private Members blocked(BlockedProcess process) {
        return new Members()
                .and("at", name(process.node()))
                .and("place", place(process.place()))
                .and("action", process.action())
                .and("why", process.why());
    }

    private static Members sourceLine(SourcePosition place) {
        return new Members()
                .and("file", place.file())
                .and("line", place.line())
                .and("column", place.column())
                .and("text", place.text());
    }

    private @Nullable Integer place(@Nullable SourcePosition place) {
        return place == null ? null : places.computeIfAbsent(place, unused -> places.size());
    }

    private List<String> names(List<Loc> localities) {
        return localities.stream().map(loc -> requireNonNull(name(loc))).toList();
    }

    private @Nullable String name(@Nullable Loc loc) {
        return loc == null
                ? null
                : net.nodes().get(loc.node()).loc().fresh(loc.secret()).toString();
    }

    private static <T> List<Map<String, Object>> each(List<T> items, Function<T, Members> writing) {
        return items.stream().map(item -> writing.apply(item).map()).toList();
    }
}
