package org.klaim.internal.story.saved;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.BlockedProcess;
import org.klaim.internal.model.Failure;
import org.klaim.internal.model.Limits;
import org.klaim.internal.model.Link;
import org.klaim.internal.model.NetDraft;
import org.klaim.internal.story.StateChange;
import org.klaim.internal.story.Story;
import org.klaim.internal.story.StoryDraft;
import org.klaim.internal.text.InputException;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TupleValue;

class SavedFailureTest {
    private static final SavedFailure SAVED = new SavedFailure(
            "sim",
            Map.of("source", "0123456789abcdef", "param n", "3"),
            new LoadSettings(Map.of("n", "3"), List.of("at 1s crash é"), Limits.DEFAULT.with("keys", 7), "GBK"),
            List.of("finally \"done\" does not hold"),
            Map.of("seed", "4711"),
            storyWithEveryPart());

    private Path file;
    private String text;

    @BeforeEach
    void save(@TempDir Path directory) throws IOException {
        file = directory.resolve("failure.json");
        SAVED.write(file);
        text = Files.readString(file);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void survivesAnEditor(String encoding) throws IOException {
        Files.writeString(file, "\ufeff" + text.replace("\n", "\r\n\t"), Charset.forName(encoding));

        assertThat(SavedFailure.read(file)).isEqualTo(SAVED);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            "version" : 2 | "version" : 3  | format version 3, and this Klaim reads up to version 2
            "version" : 2 | "version" : [] | "version" is missing or malformed
            klaim-failure | other          | not a saved failure
            4711          | 4712           | has been altered
            "4711"        | null           | "payload" is missing or malformed
            sleep(1s)     | sleep(2s)      | has been altered
            "place" : 0   | "place" : 1    | "place" is missing or malformed
            "at" : "b"    | "at" : "c"     | "at" is missing or malformed
            "engine" :    | "engine"       | is not valid JSON
            """)
    void saysWhatIsWrong(String good, String bad, String message) throws IOException {
        Files.writeString(file, text.replace(good, bad));

        assertThatThrownBy(() -> SavedFailure.read(file))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void refusesEveryTruncation() {
        for (int length = 0; length < text.strip().length(); length += 7) {
            String start = text.substring(0, length);
            assertThatThrownBy(() -> SavedFailureJson.parse(start, "f")).isInstanceOf(InputException.class);
        }
    }

    @Test
    void namesEveryDifferenceFromAnotherNet() {
        NetDraft other = new NetDraft();
        other.origin("source", "fedcba9876543210");
        other.origin("param n", "5");
        other.origin("param k", "2");

        assertThat(SAVED.differences(other.finish(null)))
                .contains("the source has changed", "param n was 3 and is now 5", "param k (2) is new");
    }

    private static Story storyWithEveryPart() {
        NetDraft net = new NetDraft();
        Loc a = net.node("a@é", "", true, false);
        Loc b = net.node("b", "B", false, false);
        net.link(a, b);
        net.tuple(b, TupleValue.of(1L));
        SourcePosition place = new SourcePosition("net.klaim", 3, 7, "  text");
        StoryDraft draft = new StoryDraft(net.finish(null));
        draft.now(5);
        StoryDraft.Entry out =
                draft.action("P", a, place, new Action.Out(a.fresh(-1), TupleValue.of("x")), ActionResult.DONE);
        out.by(2, Map.of("v", "1"));
        out.sent(1);
        draft.change(new StateChange.Added(a.fresh(-1), "(\"x\")"));
        draft.gap(9);
        draft.change(new StateChange.Removed(b, "(1)"));
        draft.change(new StateChange.Relinked(new Link(a, b), false));
        draft.change(new StateChange.Became(b, StateChange.Condition.PAUSED));
        draft.change(new StateChange.Partitioned(List.of(List.of(a))));
        draft.change(new StateChange.Attributed(b, Map.of("role", "1")));
        draft.startCycle();
        draft.action("", b, place, new Action.Sleep(1_000_000_000), ActionResult.DONE);
        return draft.finish(
                List.of(),
                List.of(new Failure(null, place, "wrong", null)),
                List.of(new BlockedProcess(b, place, "in(1)@b", BlockedProcess.Why.NO_MATCH)));
    }
}
