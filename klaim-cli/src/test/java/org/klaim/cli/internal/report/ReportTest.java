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
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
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

    @ParameterizedTest
    @ValueSource(strings = {"sim --runs=100", "check"})
    void showsEachProcessWithItsVariablesAndWhatItSends(String command) throws IOException {
        openReportOf("""
                node store, client
                link all
                tuple ("count", 0)@store
                proc Add(amount) {
                  let big = range(1000)
                  read("count", !n)@store
                  in("count", _)@store
                  out("count", n + amount + big[0])@store
                }
                run { spawn Add(1); spawn Add(2) }@client
                finally "both count": readall("count", 3)@store != []
                """, command);
        assertThat(browser.texts(".payload")).hasSize(6).startsWith("(\"count\", 0)");

        browser.click("#by-process");
        browser.click(".band:nth-child(2)");
        browser.screenshot("processes-" + command.substring(0, 3));

        assertThat(browser.texts(".head .who title")).containsExactly("Add 1 at client", "Add 2 at client");
        assertThat(
                        browser.run(
                                "return d3.rollups(d3.selectAll('.step circle'), (dots) => dots.length, (dot) => dot.cx.baseVal.value).map(([, steps]) => steps)"))
                .isEqualTo(List.of(3L, 3L));
        assertThat(browser.texts("#variables .code div"))
                .satisfiesExactly(
                        amount -> assertThat(amount).matches("amount = [12]"),
                        big -> assertThat(big).startsWith("big = [0, 1, ").endsWith("... 1000 in all]"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"sim", "check"})
    void showsAttributesAndAnArrowToEachReceiver(String command) throws IOException {
        openReportOf("""
                node boss, hand[2]
                link all
                attr busy = false @h for h in hand
                run { receive("go") set busy = true }@h for h in hand
                run { send("go") }@boss
                always "idle": not hand[0].busy or not hand[1].busy
                """, command);

        assertThat(browser.texts(".payload")).containsExactly("(\"go\")", "(\"go\")");
        assertThat(browser.texts(".attribute")).containsExactly("busy = true", "busy = true");
        assertThat(browser.texts(".attribute.came")).isNotEmpty();
        browser.click(".band");
        assertThat(browser.texts(".attribute")).containsExactly("busy = false", "busy = false");
        if (command.equals("sim")) {
            // To the checker, a send and its receipts are one move.
            browser.click(".band:nth-child(2)");
            assertThat(browser.texts(".attribute")).containsExactlyInAnyOrder("busy = true", "busy = false");
        }
    }

    @Test
    void usesALogAxisOnlyWhereTheDataNeedsOne() throws IOException {
        String net =
                "param n = 1\nnode a\nrun { choose e in range(6); out(e) }@a\nmeasure \"cube\": n * n * n\nmeasure \"flat\": 100 + n % 7\n"
                        + "measure \"skewed\": [[1, 3, 10, 30, 100, 9000][e] for [e] in readall(_)@a][0]";

        openReportOf(net, "sim --runs=5 --sweep=n=1,4,16,64,256");
        browser.screenshot("log-axes");
        assertThat(browser.texts(".heading")).contains("cube (log scale)", "flat");
        assertThat(browser.texts(".chart text")).contains("n (log scale)", "1M");

        openReportOf(net, "sim --sweep=n=1..4");
        assertThat(browser.texts(".chart text")).contains("n", "cube");

        openReportOf(net, "sim --runs=100");
        browser.screenshot("log-bins");
        assertThat(browser.texts(".heading")).contains("skewed (log scale)", "flat");
    }

    private void openReportOf(String text, String command) throws IOException {
        Path page = directory.resolve("report.html");
        Path file = Files.writeString(directory.resolve("net.klaim"), text);
        Invocation run =
                Invocation.klaim(Stream.concat(Stream.of(command.split(" ", -1)), Stream.of(file, "--report", page))
                        .toArray());
        assertThat(page).as(run.err()).exists();
        browser.open(page.toUri());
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
        assertThat(browser.texts("#spaces .went")).containsExactly("(\"job\", 1)");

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

        assertThat(browser.texts(".step")).singleElement().asString().contains("24001");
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
