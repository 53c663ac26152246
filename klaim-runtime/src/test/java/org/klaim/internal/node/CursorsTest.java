package org.klaim.internal.node;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.CursorEntry;
import org.klaim.internal.model.Limits;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.model.TupleEntry;
import org.klaim.internal.model.TupleTerms;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TupleValue;

/** Watches and exports, at the level of their actions. */
class CursorsTest {
    private final ManualNet nodes =
            new ManualNet("node a, p\nreplicated node r\nlink all", Limits.DEFAULT.with("watch-bytes", 1_000));

    @Test
    void aFetchCanBeRepeatedUntilALaterOneAcknowledgesIt() {
        long cursor = watch("p");
        nodes.out("p", "1", "p");
        nodes.out("p", "\"other\"", "p");
        nodes.in("p", "1", "p");

        ActionResult first = nodes.perform("a", fetch("p", cursor, 0));

        assertThat(describe(first)).containsExactly("ADDED (1)", "REMOVED (1)");
        assertThat(nodes.perform("p", fetch("p", cursor, 0))).isEqualTo(first);
        assertThat(describe(nodes.perform("a", fetch("p", cursor, 1)))).containsExactly("REMOVED (1)");
        assertThat(nodes.perform("a", fetch("p", cursor, 0))).isInstanceOf(ActionResult.Refused.class);
    }

    @Test
    void aWatcherThatLagsIsEndedAndHoldsNobodyUp() {
        long cursor = watch("p");

        for (int i = 0; i < 20; i++) {
            assertThat(nodes.out("p", "1", "p")).hasToString("DONE");
        }

        assertThat(nodes.perform("a", fetch("p", cursor, 0)).toString()).contains("the limit watch-bytes is 1000");
    }

    @Test
    void aWatcherHearsOnlyOfWhatIsSafeAndIsEndedByATakeover() {
        ManualNet.TestCall next = nodes.ask("a", fetch("r", watch("r"), 0), Nanos.NEVER);
        nodes.pass(3);
        nodes.confirming = false;
        nodes.out("a", "1", "r");
        nodes.pass(10);
        assertThat(next.result).isNull();

        nodes.confirming = true;
        nodes.takeOver("r");
        nodes.pass(10);

        assertThat(next.result.toString()).contains("its node has restarted");
    }

    @Test
    void aForgottenWatchLeavesNothingBehind() {
        watch("p");

        nodes.pass(60_010);

        assertThat(nodes.node("p").isAtRest()).isTrue();
    }

    @Test
    void anExportIsOneMomentInPagesAndLoadsAsItWas() {
        Loc r = nodes.net.locality("r");
        List<TupleEntry> entries = new ArrayList<>();
        for (long i = 0; i < 10_000; i++) {
            entries.add(new TupleEntry(
                    TupleValue.of(i),
                    i == 1 ? new TupleTerms(Nanos.ofMillis(500), Nanos.ofMillis(900), 2) : TupleTerms.NONE));
        }
        nodes.perform("a", new Action.Put(r, entries));
        nodes.perform("a", new Action.Claim(r, nodes.template("0"), Nanos.ofMillis(5_000)));
        nodes.perform("a", new Action.Hold(r, nodes.tuple("\"held\""), Nanos.ofMillis(5_000), null, true));

        ActionResult.Page page = (ActionResult.Page) nodes.perform("a", new Action.Export(r));
        List<CursorEntry> dump = new ArrayList<>(page.entries());
        assertThat(page.last()).isFalse();
        nodes.in("a", "9999", "r");
        while (!page.last()) {
            page = (ActionResult.Page) nodes.perform("a", fetch("r", page.cursor(), dump.size()));
            dump.addAll(page.entries());
        }

        assertThat(dump.stream().map(CursorEntry::tupleValue).toList())
                .isEqualTo(entries.stream().map(TupleEntry::tupleValue).toList());
        assertThat(dump.getFirst().kind()).isEqualTo(CursorEntry.Kind.CLAIMED);
        assertThat(dump.get(1).terms().delayNanos()).isBetween(Nanos.ofMillis(480), Nanos.ofMillis(499));
        nodes.perform(
                "a",
                new Action.Put(
                        nodes.net.locality("p"),
                        List.of(new TupleEntry(
                                dump.get(1).tupleValue(), dump.get(1).terms()))));
        nodes.pass(500);
        assertThat(((ActionResult.Leased)
                                nodes.perform("a", new Action.Claim(nodes.net.locality("p"), nodes.template("1"), 1)))
                        .attempt())
                .isEqualTo(3);
    }

    private long watch(String node) {
        return ((ActionResult.Page) nodes.perform("a", new Action.Watch(nodes.net.locality(node), nodes.template("1"))))
                .cursor();
    }

    private Action fetch(String node, long cursor, long position) {
        return new Action.Fetch(nodes.net.locality(node), cursor, position);
    }

    private static List<String> describe(ActionResult page) {
        return ((ActionResult.Page) page)
                .entries().stream()
                        .map(entry -> entry.kind() + " " + entry.tupleValue())
                        .toList();
    }
}
