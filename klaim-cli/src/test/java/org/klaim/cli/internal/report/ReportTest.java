package org.klaim.cli.internal.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.klaim.cli.Browser;
import org.klaim.cli.internal.Invocation;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.BlockedProcess;
import org.klaim.internal.model.Failure;
import org.klaim.internal.model.Fault;
import org.klaim.internal.model.Link;
import org.klaim.internal.model.NetDraft;
import org.klaim.internal.model.Property;
import org.klaim.internal.story.StateChange;
import org.klaim.internal.story.Story;
import org.klaim.internal.story.StoryDraft;
import org.klaim.internal.story.SweepResults;
import org.klaim.internal.story.Verdict;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TupleValue;

class ReportTest {
    private static final String MARKUP = "</script><img src=x onerror=alert(1)><!--<script>%s";
    private static final SourcePosition PLACE = new SourcePosition("<b>.klaim", 7, 3, "out(" + MARKUP + ")");

    @RegisterExtension
    static final Browser browser = new Browser();

    @TempDir
    Path directory;

    private final NetDraft net = new NetDraft();
    private final Loc a = net.node("a", MARKUP, false, false);
    private final Loc b = net.node("b", "b", false, false);

    @AfterEach
    void thePageHadNoProblems() {
        assertThat(browser.problems()).isEmpty();
    }

    private void open(List<Verdict> verdicts, Story story, SweepResults sweep) throws IOException {
        Path file = directory.resolve("report.html");
        new Report(MARKUP, MARKUP, Report.Status.FAILED, Map.of("seed", MARKUP), verdicts, story, sweep).write(file);
        browser.open(file.toUri());
    }

    private StoryDraft draft() {
        net.link(a, b);
        return new StoryDraft(net.finish(null));
    }

    private void put(StoryDraft draft, TupleValue tupleValue) {
        draft.action("Sender", a, PLACE, new Action.Out(b, tupleValue), ActionResult.DONE);
        draft.change(new StateChange.Added(b, tupleValue));
    }

    @Test
    void markupStaysText() throws IOException {
        StoryDraft draft = draft();
        put(draft, TupleValue.of(MARKUP));
        List<Verdict> verdicts = List.of(new Verdict(new Property(Property.Kind.ALWAYS, MARKUP, PLACE, null), false));
        Story story = draft.finish(
                verdicts,
                List.of(new Failure(a, PLACE, MARKUP, null)),
                List.of(new BlockedProcess(a, PLACE, MARKUP, BlockedProcess.Why.NO_MATCH)));
        List<SweepResults.Row> rows = Stream.of(MARKUP, "plain")
                .map(value -> new SweepResults.Row(List.of(value), 1, false, 2, 1, 3, verdicts))
                .toList();

        open(verdicts, story, new SweepResults(List.of(MARKUP), rows));

        assertThat(browser.texts("img, b")).isEmpty();
        assertThat(browser.texts("script")).hasSize(2);
        for (String part :
                List.of("h1", "#verdicts", "#diagram", "#map", "#spaces", "#blocked", "#charts", "#points")) {
            assertThat(browser.texts(part)).as(part).singleElement().asString().contains(MARKUP);
        }
    }

    @Test
    void drawsTheCycleOfALasso() throws IOException {
        StoryDraft draft = draft();
        put(draft, TupleValue.of("once"));
        draft.startCycle();
        put(draft, TupleValue.of("again"));

        open(List.of(), draft.finish(List.of(), List.of(), List.of()), null);

        assertThat(browser.texts("#story-title")).singleElement().asString().endsWith("repeat for ever from step 2");
        assertThat(browser.texts("#diagram .cycle")).hasSize(1);
    }

    @Test
    void placesNodesWhereTheirMapHasThem() throws IOException {
        Files.writeString(directory.resolve("map.dot"), """
                graph {
                  south [pos="5,0"]; east [pos="9,3"]; north [pos="4,9"]; west [pos="0,6"]
                  south -- between -- east; north -- west
                }
                """);
        Path file = Files.writeString(directory.resolve("net.klaim"), "topology net = file(\"map.dot\")");
        Path page = directory.resolve("report.html");
        Invocation.klaim("sim", file, "--report", page);
        browser.open(page.toUri());

        String sorted = "return d3.sort(d3.selectAll('#map .name'), (name) => name.getBoundingClientRect().%s)"
                + ".map((name) => name.textContent).join(' ')";
        assertThat(browser.run(sorted.formatted("y"))).isEqualTo("north west east between south");
        assertThat(browser.run(sorted.formatted("right"))).isEqualTo("west north south between east");
    }

    @Test
    void showsTheNetAtAnyStep() throws IOException {
        StoryDraft draft = draft();
        put(draft, TupleValue.of("job", 1L));
        draft.fault(new Fault.Cut(new Link(a, b)));
        draft.change(new StateChange.Relinked(new Link(a, b), false));
        draft.fault(new Fault.OfNode(Fault.Kind.CRASH, b));
        draft.change(new StateChange.Became(b, StateChange.Condition.DOWN));
        draft.change(new StateChange.Removed(b, TupleValue.of("job", 1L)));
        open(List.of(), draft.finish(List.of(), List.of(), List.of()), null);

        assertThat(browser.texts("#map .node.down .name")).containsExactly("b");
        assertThat(browser.texts("#map .link.cut")).containsExactly("a -- b");
        assertThat(browser.texts("#spaces .code div")).containsExactly("empty", "empty");

        browser.click(".band");

        assertThat(browser.texts("#map .down, #map .cut")).isEmpty();
        assertThat(browser.texts("#spaces .came")).containsExactly("(\"job\", 1)");
        assertThat(browser.run("return standalone(document.querySelector('.diagram'))"))
                .asString()
                .contains("xmlns=\"http://www.w3.org/2000/svg\"", "crash b", "stroke-dasharray: 2px, 5px");
    }

    @Test
    void aLongRunIsCutAndFilteredAndItsStateStaysExact() throws IOException {
        StoryDraft draft = draft();
        for (long i = 0; i < 25_000; i++) {
            put(draft, TupleValue.of(i == 24_000 ? "needle" : "hay"));
        }
        open(List.of(), draft.finish(List.of(), List.of(), List.of()), null);

        assertThat(browser.texts("#spaces .code div")).contains("(\"hay\") ×24999");
        assertThat(browser.texts(".step")).hasSizeBetween(1, 300);

        browser.find("#find").sendKeys("needle");

        assertThat(browser.texts(".step")).singleElement().asString().startsWith("24001");
    }

    @Test
    void chartsASweepAlongAnyParameter() throws IOException {
        Property hops = new Property(Property.Kind.MEASURE, "hops", PLACE, null);
        List<SweepResults.Row> rows = new ArrayList<>();
        for (long n = 1; n <= 3; n++) {
            for (long k = 1; k <= 2; k++) {
                rows.add(new SweepResults.Row(
                        List.of("" + n, "" + k), 9, n > k, n, n, k, List.of(new Verdict(hops, n * k))));
            }
        }
        open(List.of(), null, new SweepResults(List.of("n", "k"), rows));

        assertThat(browser.texts(".heading"))
                .containsExactly("Runs passed", "hops", "Remote actions", "Messages", "Virtual time (ms)");
        assertThat(browser.texts(".chart text")).contains("k = 2").doesNotContain("n = 2");
        assertThat(browser.texts("#points tr:last-child td")).startsWith("3", "2", "1", "100%", "6");

        browser.find("#axis").sendKeys("k");

        assertThat(browser.texts(".chart text")).contains("n = 2").doesNotContain("k = 2");
    }
}
