package org.klaim.internal.lang;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A net that has a word of a later feature as one of its own names means what it did before that feature. */
class FreeWordsTest {
    private static final List<String> WORDS = List.of("""
            fn map keys values get without floor sqrt weight property continue select up down ordered unordered
            symmetric duplicate restart partition suspect eventually stabilizes after fairness weak strong none simple
            attr this their send receive await set when to from claim hold lease attempt attempts unless fence commit
            commitall renew release outall delay ttl""".split("\\s+"));

    /** Each net uses the name {@code NAME}, and must leave (1) at {@code a}. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "run { let NAME = 0; NAME = NAME + 1; out(NAME) }@a",
                "run { let NAME = [1]; if NAME[0] == 1 { out(NAME[0]) } }@a",
                "run { let NAME = true; if NAME { out(1) }; while NAME { NAME = false }; if NAME {} else {} }@a",
                "run { let NAME = a; out(0)@NAME; if in(0)@NAME within 1s { out(1)@NAME } }@a",
                "run { let NAME = 1; out(0); if in(0) within NAME { out(NAME) } }@a",
                "run { for NAME in [[1]] { for x in NAME { out(x) } } }@a",
                "run { choose NAME in [1]; assert NAME == 1, \"why\"; out(NAME) }@a",
                "run { new(NAME); out(1)@NAME; in(!NAME: int)@NAME; out(NAME) }@a",
                "run { let NAME = { out(1) }; NAME() }@a",
                "run { let NAME = { out(1) }; spawn NAME }@a",
                "run { let NAME = inall(_); out(len([NAME for NAME in [NAME] if NAME == []])) }@a",
                "run { let x = 1\nlet NAME = 0\nout(x)@a\nNAME = x }@a",
                "proc NAME() { out(1) }; run { NAME() }@a",
                "proc NAME(x) { out(x) }; run { NAME(1) }@a",
                "proc NAME(x) { out(x) }; run NAME(1)@a",
                "proc NAME(x, y) { out(x) }; run { if true { NAME(1, a) } }@a",
                "proc NAME(x) { out(1) }; run { eval(NAME([[a]]))@a }@a",
                "proc NAME(x) { out(x) }; run { let p = NAME(1); out(0, p); in(0, !q); q() }@a",
                "proc NAME(x) { out(1) }; run { for p in [NAME(a)] { p() } }@a",
                "proc NAME() { out(1) }; run NAME@a",
                "proc P(NAME) { NAME() }; run P({ out(1) })@a",
                "param NAME = 1; tuple (NAME)@a; always \"p\": NAME == 1",
                "param NAME = { out(1) }; run { NAME() }@a",
                "param NAME = 1; node b capacity NAME, c[NAME]; may crash NAME of b; at NAME crash c[0]; tuple (1)@a",
                "node b, NAME; link NAME -- a; run { out(1)@a }@NAME",
                "private node NAME[1]; run { out(1)@NAME[0]; in(!x)@NAME[0]; out(x) }@a",
                "topology NAME = ring(3); tuple (len(NAME) - 2)@a; at 0 partition NAME, [a]",
                "bind NAME = a@a; run { out(1)@NAME }@a"
            })
    void aWordIsAName(String declarations) {
        assertThat(WORDS)
                .allSatisfy(word -> assertThat(MinimalEngine.run("node a; " + declarations.replace("NAME", word))
                                .tuples("a"))
                        .isEqualTo("(1)"));
    }
}
