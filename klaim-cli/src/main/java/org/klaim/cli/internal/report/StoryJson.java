package org.klaim.cli.internal.report;

import static org.klaim.cli.internal.report.ReportJson.readable;
import static org.klaim.cli.internal.report.ReportJson.word;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.klaim.internal.model.BlockedProcess;
import org.klaim.internal.model.Link;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.story.StateChange;
import org.klaim.internal.story.Story;
import org.klaim.internal.story.StoryNet;
import org.klaim.internal.story.StoryState;
import org.klaim.internal.story.StoryStep;
import org.klaim.internal.value.Loc;

/**
 * Writes a story for the page. Nodes are given by position. A story too long for a browser keeps its highlights, and
 * each stretch left out becomes one step with the sum of its changes, so every state shown is still exact.
 */
final class StoryJson {
    private static final int MOST_STEPS = 20_000;
    private static final int MOST_BLOCKED = 200;

    private final JsonGenerator json;
    private final Story story;

    StoryJson(JsonGenerator json, Story story) {
        this.json = json;
        this.story = story;
    }

    void write() throws IOException {
        json.writeStartObject();
        json.writeBooleanField("timed", story.timed());
        json.writeNumberField("length", story.steps().size());
        if (story.cycleStart().isPresent()) {
            json.writeNumberField("cycleStart", story.cycleStart().getAsInt());
        }
        net(story.net());
        json.writeArrayFieldStart("steps");
        if (story.steps().size() <= MOST_STEPS) {
            for (int i = 0; i < story.steps().size(); i++) {
                step(i);
            }
        } else {
            highlights();
        }
        json.writeEndArray();
        json.writeArrayFieldStart("failures");
        for (String failure : story.failures()) {
            json.writeString(readable(failure));
        }
        json.writeEndArray();
        blocked(story.blocked());
        json.writeEndObject();
    }

    private void net(StoryNet net) throws IOException {
        json.writeObjectFieldStart("net");
        json.writeBooleanField("linkAll", net.linkAll());
        json.writeArrayFieldStart("nodes");
        List<StateChange> opening = new ArrayList<>();
        for (StoryNet.Member node : net.nodes()) {
            json.writeStartObject();
            json.writeStringField("name", readable(node.loc()));
            json.writeStringField("label", readable(node.label()));
            json.writeArrayFieldStart("position");
            for (double coordinate : node.position()) {
                json.writeNumber(coordinate);
            }
            json.writeEndArray();
            json.writeEndObject();
            node.tuples().forEach(tupleValue -> opening.add(new StateChange.Added(node.loc(), tupleValue)));
            opening.add(new StateChange.Attributed(node.loc(), node.attributes()));
        }
        json.writeEndArray();
        json.writeArrayFieldStart("links");
        for (Link link : net.links()) {
            nodes(List.of(link.a(), link.b()));
        }
        json.writeEndArray();
        changes(opening);
        json.writeEndObject();
    }

    private void highlights() throws IOException {
        StoryState shown = StoryState.opening(story.net());
        StoryState actual = StoryState.opening(story.net());
        BitSet kept = story.highlights(MOST_STEPS);
        int skipped = 0;
        for (int i = 0; i < story.steps().size(); i++) {
            StoryStep step = story.steps().get(i);
            if (kept.get(i) && skipped > 0) {
                List<StateChange> sum = shown.changesTo(actual);
                gap(i - 1, skipped, sum);
                sum.forEach(shown::apply);
                skipped = 0;
            }
            step.changes().forEach(actual::apply);
            if (kept.get(i)) {
                step.changes().forEach(shown::apply);
                step(i);
            } else {
                skipped++;
            }
        }
    }

    private void gap(int last, int steps, List<StateChange> sum) throws IOException {
        json.writeStartObject();
        json.writeNumberField("number", last + 1);
        json.writeStringField("kind", "gap");
        json.writeStringField("text", String.format(Locale.ROOT, "%,d steps left out", steps));
        millis("time", story.steps().get(last).nanos());
        changes(sum);
        json.writeEndObject();
    }

    private void step(int index) throws IOException {
        StoryStep step = story.steps().get(index);
        json.writeStartObject();
        json.writeNumberField("number", index + 1);
        json.writeStringField("kind", word(step.kind()));
        json.writeStringField("process", readable(step.process().name()));
        json.writeNumberField("processNumber", step.process().number());
        json.writeFieldName("variables");
        assignments(step.process().variables());
        json.writeStringField("payload", readable(step.payload()));
        if (step.at() != null) {
            json.writeNumberField("at", step.at().node());
        }
        if (step.target() != null) {
            json.writeNumberField("target", step.target().node());
        }
        json.writeStringField("text", readable(step.text()));
        json.writeStringField("result", readable(step.result()));
        if (step.place() != null) {
            ReportJson.place(json, step.place());
        }
        millis("sent", step.sentNanos());
        millis("time", step.nanos());
        millis("answered", step.answeredNanos());
        changes(step.changes());
        json.writeEndObject();
    }

    private void changes(List<StateChange> changes) throws IOException {
        json.writeArrayFieldStart("changes");
        for (StateChange change : changes) {
            json.writeStartArray();
            switch (change) {
                case StateChange.Added(Loc where, String tuple) -> tuple(where, tuple, 1);
                case StateChange.Removed(Loc where, String tuple) -> tuple(where, tuple, -1);
                case StateChange.Attributed(Loc node, Map<String, String> attributes) -> {
                    json.writeString("attributes");
                    json.writeNumber(node.node());
                    assignments(attributes);
                }
                case StateChange.Relinked(Link link, boolean came) -> {
                    json.writeString(link.a().isFresh() || link.b().isFresh() ? "privateLink" : "link");
                    nodes(List.of(link.a(), link.b()));
                    json.writeNumber(came ? 1 : -1);
                }
                case StateChange.Became(Loc node, StateChange.Condition condition) -> {
                    json.writeString("became");
                    json.writeNumber(node.node());
                    json.writeString(word(condition));
                }
                case StateChange.Partitioned(List<List<Loc>> groups) -> {
                    json.writeString("partition");
                    for (List<Loc> group : groups) {
                        nodes(group);
                    }
                }
            }
            json.writeEndArray();
        }
        json.writeEndArray();
    }

    private void assignments(Map<String, String> values) throws IOException {
        json.writeStartArray();
        for (Map.Entry<String, String> value : values.entrySet()) {
            json.writeString(readable(value.getKey() + " = " + value.getValue()));
        }
        json.writeEndArray();
    }

    private void tuple(Loc where, String tuple, int copies) throws IOException {
        json.writeString("tuple");
        json.writeNumber(where.node());
        json.writeString(readable(where.isFresh() ? tuple + "@" + where : tuple));
        json.writeNumber(copies);
    }

    private void blocked(List<BlockedProcess> all) throws IOException {
        json.writeNumberField("waiting", all.size());
        json.writeArrayFieldStart("blocked");
        for (BlockedProcess blocked : all.subList(0, Math.min(all.size(), MOST_BLOCKED))) {
            json.writeStartObject();
            json.writeStringField("node", readable(blocked.node()));
            json.writeStringField("action", readable(blocked.action()));
            json.writeStringField("why", blocked.why().toString());
            ReportJson.place(json, blocked.place());
            json.writeEndObject();
        }
        json.writeEndArray();
    }

    private void nodes(List<Loc> nodes) throws IOException {
        json.writeArray(nodes.stream().mapToInt(Loc::node).toArray(), 0, nodes.size());
    }

    private void millis(String name, long nanos) throws IOException {
        json.writeNumberField(name, nanos / (double) Nanos.MILLISECOND);
    }
}
