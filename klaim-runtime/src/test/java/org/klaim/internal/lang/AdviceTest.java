package org.klaim.internal.lang;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.klaim.internal.model.Limits;
import org.klaim.internal.text.DecodingOptions;
import org.klaim.internal.text.InputException;

/** What the loader tells someone who writes Klaim as if it were another language. */
class AdviceTest {
    @TempDir
    Path directory;

    @ParameterizedTest
    @CsvSource(delimiterString = "~>", quoteCharacter = '`', textBlock = """
            if x > 0 && x < 2 {}             ~> write 'and'
            if x > 0 || x < 2 {}             ~> write 'or'
            if !(x > 0) {}                   ~> to negate, write 'not'
            P(!x)                            ~> to negate, write 'not'
            x = 1 // why                     ~> a comment starts with '#'
            /* why */                        ~> a comment starts with '#'
            def f(y) {}                      ~> declare a function with 'fn'
            fn f(y) = y                      ~> at the top of the file
            if true {} elif false {}         ~> write 'else if'
            if true {}; elif false {}        ~> write 'else if'
            if true {}; elif (false) {}      ~> write 'else if'
            x++                              ~> write x += 1
            x--; out(x)                      ~> write x -= 1
            ++x                              ~> write x += 1
            xs[0]++                          ~> write x += 1
            out(x++)                         ~> write x += 1
            out('text')                      ~> plain double quotes
            var y = 1                        ~> declare a variable with 'let'
            int y = 1                        ~> declare a variable with 'let'
            let y: int = 1                   ~> no declared type
            y := 1                           ~> let x = ...
            out(True)                        ~> write 'true'
            out(null)                        ~> no such value
            out({"a": 1})                    ~> ["a": 1]
            out({1, 2})                      ~> [1, 2]
            out((1, 2))                      ~> a pair is a list
            let y, z = xs                    ~> let [a, b]
            if x = 1 {}                      ~> to compare, write '=='
            if x === 1 {}                    ~> to compare, write '=='
            if x in xs {}                    ~> contains(xs, x)
            if x not in xs {}                ~> contains(xs, x)
            if x > 0: out(1)                 ~> a body stands in braces
            out(x > 0 ? 1 : 2)               ~> if c { a } else { b }
            out(1 if x > 0 else 2)           ~> if c { a } else { b }
            out(if x > 0 { 1 })              ~> expected 'else'
            out(xs.length)                   ~> len(xs)
            for (y in xs) {}                 ~> without parentheses
            for k, v in xs {}                ~> for key in m
            for i in 0..3 {}                 ~> range(a, b)
            x + 1                            ~> write 'return'
            out([1: 2, 3])                   ~> expected ':' and the value of this key, found ']'
            out(1 +)                         ~> expected an expression, found ')'
            continue                         ~> 'continue' must be inside a while or for
            let [y, y] = xs                  ~> binds 'y' twice
            """)
    void aStatementGetsTheKlaimSpelling(String statement, String advice) {
        assertThatThrownBy(() -> MinimalEngine.parse("node a; proc P(x) { let xs = []; " + statement + " }"))
                .isInstanceOfSatisfying(
                        InputException.class, e -> assertThat(e.problem()).contains(advice));
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "~>", quoteCharacter = '`', textBlock = """
            def f(x): return x               ~> declare a function with 'fn'
            const n = 3                      ~> 'param'
            let n = 3                        ~> 'param'
            fn f(x) x                        ~> expected '=' and a value, or '{'
            fairness fair                    ~> use weak, strong, none
            fairness weak; fairness none     ~> a net has one fairness
            ordered unordered node c         ~> either ordered or unordered
            symmetric node c                 ~> only a family can be symmetric
            node q attempts 0                ~> the number of attempts must be from 1
            """)
    void soDoesADeclaration(String declaration, String advice) {
        assertThatThrownBy(() -> MinimalEngine.parse(declaration)).hasMessageContaining(advice);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "run { let spare = P(5) }@a",
                "run { let q = P(3); if 3 >= q { out(1) } }@a",
                "run { let q = P(3); spawn { print(q + 1) } }@a",
                "run { if P(3) <= 3 {} }@a",
                "run { let all = [P(n) for n in range(3)]; out(len(all)) }@a",
                "run { let job = { out(1) } }@a",
                "run { let job = Q }@a",
                "param q = P(3); always \"q\": q > 2",
                "measure \"m\": P(3)",
                "fn f() { let q = P(1); return q == 1 }; always \"f\": f()"
            })
    void aProcessThatIsNeverRunOrSentGetsOneWarning(String declaration) throws IOException {
        assertThat(warnings(declaration))
                .singleElement()
                .asString()
                .containsPattern("net.klaim:2:\\d+: this process is never run or sent");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "run { let q = P(3); q(); print(q) }@a",
                "run { let q = P(3); spawn q }@a",
                "run { let q = P(3); spawn { eval(q)@a } }@a",
                "run { let q = P(3); out([\"job\": q]) }@a",
                "run { let q = P(3); P(q) }@a",
                "run { let q = Q; if true { q = P(3) }; let r = q; r() }@a",
                "run { let all = [P(1)]; all += [Q]; for job in all { job() } }@a",
                "run { let Q = 1; out(Q == 1) }@a",
                "param q = P(3); run q@a",
                "fn make() { let q = P(1); return q }"
            })
    void oneThatIsHandedOnGetsNone(String declaration) throws IOException {
        assertThat(warnings(declaration)).isEmpty();
    }

    private List<String> warnings(String declaration) throws IOException {
        Path file =
                Files.writeString(directory.resolve("net.klaim"), "node a; proc P(n) {}; proc Q() {}\n" + declaration);
        List<String> warnings = new ArrayList<>();
        NetLoader.load(file, Map.of(), List.of(), Limits.DEFAULT, new DecodingOptions(null, warnings::add));
        return warnings;
    }
}
