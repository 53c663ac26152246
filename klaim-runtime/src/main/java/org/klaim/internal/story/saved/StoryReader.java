package org.klaim.internal.story.saved;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.BlockedProcess;
import org.klaim.internal.model.Failure;
import org.klaim.internal.model.Link;
import org.klaim.internal.model.Property;
import org.klaim.internal.story.StateChange;
import org.klaim.internal.story.Story;
import org.klaim.internal.story.StoryNet;
import org.klaim.internal.story.StoryProcess;
import org.klaim.internal.story.StoryStep;
import org.klaim.internal.story.Verdict;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.value.Loc;

/** Reads what {@link StoryWriter} wrote. Anything else is {@link JsonTree.Malformed}. */
final class StoryReader {
    private static final Pattern FRESH = Pattern.compile("(?s)#([0-9a-f]{1,16})@(.*)");
    private static final Pattern THREE_TIMES = Pattern.compile("(\\d{1,19}) (\\d{1,19}) (\\d{1,19})");

    private final JsonTree story;
    private final Map<String, Loc> nodes = new HashMap<>();
    private final List<SourcePosition> places;

    StoryReader(JsonTree story) {
        this.story = story;
        places = story.get("places")
                .list(place -> new SourcePosition(
                        place.get("file").optionalText(),
                        place.get("line").upTo(Integer.MAX_VALUE),
                        place.get("column").upTo(Integer.MAX_VALUE),
                        place.get("text").optionalText()));
    }

    Story story() {
        try {
            StoryNet net = new StoryNet(
                    story.get("nodes").list(this::node),
                    story.get("links").list(this::link),
                    story.get("link_all").flag());
            List<StoryStep> steps = story.get("steps").list(this::step);
            JsonTree cycle = story.get("cycle_start");
            return new Story(
                    net,
                    story.get("timed").flag(),
                    steps,
                    story.get("verdicts").list(this::verdict),
                    story.get("errors").list(this::error),
                    story.get("blocked").list(this::blocked),
                    cycle.isPresent() ? OptionalInt.of(cycle.upTo(steps.size())) : OptionalInt.empty());
        } catch (NumberFormatException e) {
            throw story.malformed();
        }
    }

    private StoryNet.Member node(JsonTree node) {
        Loc loc = Loc.declared(
                nodes.size(), node.get("name").text(), node.get("private").flag());
        if (nodes.put(loc.toString(), loc) != null) {
            throw node.malformed();
        }
        return new StoryNet.Member(
                loc,
                node.get("label").optionalText(),
                node.get("position").list(coordinate -> Double.valueOf(coordinate.text())),
                node.get("tuples").list(JsonTree::text),
                node.get("attributes").optionalTexts());
    }

    private StoryStep step(JsonTree step) {
        JsonTree number = step.get("process_number");
        Matcher nanos = THREE_TIMES.matcher(
                step.get("nanos").isPresent() ? step.get("nanos").text() : "0 0 0");
        if (!nanos.matches()) {
            throw step.get("nanos").malformed();
        }
        return new StoryStep(
                step.get("kind").constant(StoryStep.Kind.class),
                new StoryProcess(
                        step.get("process").optionalText(),
                        number.isPresent() ? number.upTo(Integer.MAX_VALUE) : 0,
                        step.get("variables").optionalTexts()),
                optionalLoc(step.get("at")),
                optionalLoc(step.get("target")),
                step.get("text").optionalText(),
                step.get("result").optionalText(),
                step.get("payload").optionalText(),
                step.get("place").isPresent() ? place(step) : null,
                Long.parseLong(nanos.group(1)),
                Long.parseLong(nanos.group(2)),
                Long.parseLong(nanos.group(3)),
                step.get("changes").list(this::change));
    }

    private StateChange change(JsonTree change) {
        if (change.get("added").isPresent()) {
            return new StateChange.Added(
                    loc(change.get("at")), change.get("added").text());
        } else if (change.get("removed").isPresent()) {
            return new StateChange.Removed(
                    loc(change.get("at")), change.get("removed").text());
        } else if (change.get("became").isPresent()) {
            return new StateChange.Became(
                    loc(change.get("at")), change.get("became").constant(StateChange.Condition.class));
        } else if (change.get("attributes_of").isPresent()) {
            return new StateChange.Attributed(
                    loc(change.get("attributes_of")), change.get("attributes").optionalTexts());
        } else if (change.get("partition").isPresent()) {
            return new StateChange.Partitioned(change.get("partition").list(group -> group.list(this::loc)));
        }
        boolean came = change.get("linked").isPresent();
        return new StateChange.Relinked(link(change.get(came ? "linked" : "unlinked")), came);
    }

    private Verdict verdict(JsonTree verdict) {
        Property property = new Property(
                verdict.get("kind").constant(Property.Kind.class),
                verdict.get("name").optionalText(),
                place(verdict),
                view -> {
                    throw new IllegalStateException("a saved story holds no code");
                });
        return new Verdict(
                property,
                verdict.get("value").isPresent() ? verdict.get("value").flag() : null);
    }

    private Failure error(JsonTree error) {
        return new Failure(
                optionalLoc(error.get("at")), place(error), error.get("message").optionalText(), null);
    }

    private BlockedProcess blocked(JsonTree process) {
        return new BlockedProcess(
                loc(process.get("at")),
                place(process),
                process.get("action").optionalText(),
                process.get("why").constant(BlockedProcess.Why.class));
    }

    private SourcePosition place(JsonTree owner) {
        return places.get(owner.get("place").upTo(places.size() - 1));
    }

    private Link link(JsonTree link) {
        List<Loc> ends = link.list(this::loc);
        if (ends.size() != 2) {
            throw link.malformed();
        }
        return new Link(ends.getFirst(), ends.getLast());
    }

    private @Nullable Loc optionalLoc(JsonTree name) {
        return name.isPresent() ? loc(name) : null;
    }

    private Loc loc(JsonTree name) {
        Matcher fresh = FRESH.matcher(name.text());
        Loc home = nodes.get(fresh.matches() ? fresh.group(2) : name.text());
        if (home == null) {
            throw name.malformed();
        }
        return fresh.matches() ? home.fresh(Long.parseUnsignedLong(fresh.group(1), 16)) : home;
    }
}
