package org.klaim.internal.lang;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.klaim.internal.model.NetDraft;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.model.Script;
import org.klaim.internal.text.InputException;
import org.klaim.internal.text.TextEscapes;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.value.TupleValue;
import org.klaim.internal.value.Wildcard;

class SnippetsTest {
    private static final String TEXT = "param n = 2\nnode a\nproc Put(x, l) { out(x, { out(x) })@l }";

    /** A parsed net to which Java has added nodes and a binding. */
    private static NetSpec extended() {
        NetSpec parsed = MinimalEngine.parse(TEXT);
        NetDraft draft = NetDraft.of(parsed);
        for (String name : List.of("server", "w[0]", "w[1]", "eu-west")) {
            draft.node(name, name, false, false);
        }
        draft.bind(draft.locality("a"), "peer", draft.locality("w[1]"));
        return draft.finish(parsed.library());
    }

    private final NetSpec net = extended();

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", textBlock = """
            ("job", n)          => ("job", 2)
            "job", w[1], server => ("job", w[1], server)
            (1 + 2) * 3, (4)    => (9, 4)
            ''                  => ()
            0x, #ff@w[0], 1E-9  => (0x, #ff@w[0], 1.0E-9)
            """)
    void readsATupleWithOrWithoutParentheses(String text, String tuple) {
        assertThat(SnippetReader.tuple(net, text)).hasToString(tuple).isEqualTo(SnippetReader.tuple(net, tuple));
    }

    @Test
    void onlyATemplateHasFormalFields() {
        assertThat(SnippetReader.template(net, "n, _, !x: loc"))
                .isEqualTo(TemplateValue.of(2L, Wildcard.ANY, Wildcard.LOC));
        assertThatThrownBy(() -> SnippetReader.tuple(net, "(1, _)")).hasMessageStartingWith("tuple:1:5: ");
    }

    @ParameterizedTest
    @ValueSource(strings = {"_", "(_)", "!x", "", "1", "{}, {}"})
    void whatIsNoCodeIsRefusedWithItsPlace(String text) {
        assertThatThrownBy(() -> SnippetReader.code(net, text))
                .isInstanceOf(InputException.class)
                .hasMessageStartingWith("code:1:");
    }

    @Test
    void anyStringReadsBack() {
        String text = "\"\\\n\r\t\0\u001b\u202e\ud800 é😀#";

        assertThat(SnippetReader.tuple(net, TextEscapes.quoted(text))).isEqualTo(TupleValue.of(text));
    }

    @Test
    void faultsNameNodesThatJavaDeclared() {
        assertThat(SnippetReader.fault(net, "cut w[0] -- \"eu-west\"")).hasToString("cut w[0] -- eu-west");
        assertThatThrownBy(() -> SnippetReader.fault(net, "crash sever"))
                .hasMessageContaining("did you mean 'server'?");
    }

    @ParameterizedTest
    @ValueSource(strings = {"Put(n, w[1])", "Put(n, peer)", "{ spawn { Put(n, w[len(nodes()) - 4]) } }"})
    void codeRunsOnAnotherHost(String text) {
        NetSpec there = extended();
        Script sent = SnippetReader.code(net, text);
        Script arrived = there.library().unpack(sent.pack());

        assertThat(arrived).isEqualTo(sent);
        assertThat(new MinimalEngine(there)
                        .start(there.locality("a"), arrived)
                        .run()
                        .tuples("w[1]"))
                .isEqualTo("(2, { let x = 2; out(x) })");
    }

    @Test
    void aCapturedNameHidesNoNodeInTheSourceOfCode() {
        NetSpec pair = MinimalEngine.parse("node a, b");
        Script maker = SnippetReader.code(pair, "{ let l = b; let b = a; out({ out(b, l) }) }");
        String tuple =
                new MinimalEngine(pair).start(pair.locality("a"), maker).run().tuples("a");
        Script copy = SnippetReader.code(pair, tuple.substring(1, tuple.length() - 1));

        assertThat(new MinimalEngine(pair).start(pair.locality("a"), copy).run().tuples("a"))
                .isEqualTo("(a, b)");
    }

    @Test
    void theSourceOfCodeReadsBack() {
        String source = SnippetReader.code(
                        net, "{\n if true {\n Put(\"#\", server) # why\n }\n else { out(1)\n out(2) }\n}")
                .source();

        assertThat(new MinimalEngine(net)
                        .start(net.locality("a"), SnippetReader.code(net, source))
                        .run()
                        .tuples("server"))
                .startsWith("(\"#\", ");
        assertThat(source).doesNotContain("why");
    }

    @Test
    void aNetBuiltInJavaTakesCodeToo() {
        NetDraft draft = new NetDraft();
        Loc only = draft.node("only", "only", false, false);
        NetSpec java = draft.finish(NetLoader.emptyLibrary());
        Script code = NetLoader.emptyLibrary()
                .unpack(SnippetReader.code(java, "{ out(1)@only }").pack());

        assertThat(new MinimalEngine(java).start(only, code).run().tuples("only"))
                .isEqualTo("(1)");
    }

    @Test
    void unpackTrustsNothing() {
        List<Object> good = SnippetReader.code(net, "Put(1, a)").pack();
        List<Object> wrong = List.of(-1L, 99L, "x", List.of(1L), List.of(Wildcard.ANY, 1L), List.of("", "{", 1L, 2L));

        for (int part = 0; part < good.size(); part++) {
            for (Object replacement : wrong) {
                List<Object> bad = new ArrayList<>(good);
                bad.set(part, replacement);
                assertThatThrownBy(() -> net.library().unpack(bad)).isInstanceOf(IllegalArgumentException.class);
            }
        }
    }
}
