package org.klaim.internal.story;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.BlockedProcess;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.text.TextEscapes;
import org.klaim.internal.value.Loc;

/** A story as plain text: a table of steps with their source lines, who is left waiting, and what failed. */
final class StoryText {
    private static final int LONGEST_CELL = 100;
    private static final int WIDEST_PADDING = 52;
    private static final int MOST_BLOCKED = 10;

    private final Story story;
    private final int mostSteps;
    private final StringBuilder out = new StringBuilder();

    StoryText(Story story, int mostSteps) {
        this.story = story;
        this.mostSteps = mostSteps;
    }

    String text() {
        steps();
        blocked("Left waiting:", story.blocked());
        story.failures().forEach(failure -> out.append(failure).append('\n'));
        return out.toString();
    }

    String departure(StoryDivergence departure) {
        int index = departure.step();
        if (index >= story.steps().size()) {
            return "The net takes all the saved steps, but they no longer form a cycle that a fair run can repeat.\n";
        }
        out.append("The net now departs from the saved run at step ")
                .append(index + 1)
                .append(":\n");
        List<List<String>> rows = new ArrayList<>();
        rows.add(untimedRow("saved", story.steps().get(index)));
        departure.instead().forEach(step -> rows.add(untimedRow("now", step)));
        if (departure.instead().isEmpty() && departure.waiting().isEmpty()) {
            rows.add(List.of("Nothing in the net takes this step now."));
        }
        table(rows, 0);
        blocked("Waiting instead:", departure.waiting());
        return out.toString();
    }

    private void steps() {
        List<List<String>> rows = new ArrayList<>();
        int next = 0;
        for (int index : story.highlights(mostSteps).stream().toArray()) {
            gap(rows, index - next);
            if (story.cycleStart().orElse(-1) == index) {
                rows.add(List.of("From here on, these steps repeat for ever:"));
            }
            rows.add(row(index + 1, story.steps().get(index)));
            next = index + 1;
        }
        gap(rows, story.steps().size() - next);
        if (rows.isEmpty()) {
            out.append("No step is taken.\n");
        }
        int cycleStart = story.cycleStart().orElse(-1);
        if (cycleStart >= story.steps().size()) {
            rows.add(List.of("The net stays in this state for ever."));
        } else if (cycleStart >= 0) {
            rows.add(List.of("Back to step " + (cycleStart + 1) + "."));
        }
        table(rows, story.timed() ? 2 : 1);
    }

    private static void gap(List<List<String>> rows, int steps) {
        if (steps > 0) {
            rows.add(List.of("... " + steps + (steps == 1 ? " step" : " steps") + " left out"));
        }
    }

    private List<String> row(int number, StoryStep step) {
        List<String> cells = untimedRow(number + ".", step);
        if (story.timed()) {
            cells.add(1, String.format(Locale.ROOT, "%.3fms", step.nanos() / (double) Nanos.MILLISECOND));
        }
        return cells;
    }

    private static List<String> untimedRow(String heading, StoryStep step) {
        List<String> cells = new ArrayList<>(List.of(heading));
        Loc at = step.at();
        cells.add(
                step.kind() == StoryStep.Kind.FAULT
                        ? "FAULT"
                        : at == null ? "" : (at + " " + step.process().name()).strip());
        cells.add(clip(step.text()) + (step.result().isEmpty() ? "" : " -> " + clip(step.result())));
        cells.add(source(step.place()));
        return cells;
    }

    private void blocked(String heading, List<BlockedProcess> blocked) {
        if (blocked.isEmpty()) {
            return;
        }
        out.append(heading).append('\n');
        List<List<String>> rows = new ArrayList<>();
        for (BlockedProcess one : blocked.subList(0, Math.min(blocked.size(), MOST_BLOCKED))) {
            rows.add(
                    List.of(one.node().toString(), clip(one.action()), one.why().toString(), source(one.place())));
        }
        if (blocked.size() > MOST_BLOCKED) {
            rows.add(List.of("... and " + (blocked.size() - MOST_BLOCKED) + " more"));
        }
        table(rows, 0);
    }

    /** Rows of a single cell are remarks, which take no part in the columns. */
    private void table(List<List<String>> rows, int numberColumns) {
        int[] widths = new int[rows.stream().mapToInt(List::size).max().orElse(0)];
        for (List<String> row : rows) {
            for (int i = 0; i < row.size() - 1; i++) {
                widths[i] = Math.max(widths[i], Math.min(row.get(i).length(), WIDEST_PADDING));
            }
        }
        for (List<String> row : rows) {
            StringBuilder line = new StringBuilder();
            for (int i = 0; i < row.size(); i++) {
                String cell = TextEscapes.printable(row.get(i));
                String padding = " ".repeat(Math.max(0, widths[i] - cell.length()));
                line.append("  ").append(i < numberColumns ? padding + cell : cell + padding);
            }
            out.append(line.toString().stripTrailing()).append('\n');
        }
    }

    private static String source(@Nullable SourcePosition place) {
        return place == null ? "" : place.brief() + "  " + clip(place.text().strip());
    }

    private static String clip(String text) {
        return TextEscapes.clipped(text, LONGEST_CELL);
    }
}
