package org.klaim.internal.lang;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.model.ProcessException;
import org.klaim.internal.model.Script;
import org.klaim.internal.text.InputException;
import org.klaim.internal.value.Values;

class FunctionTest {
    private static final String NET = """
            node a, b
            fn quorum(n) = n / 2 + 1
            fn total(n) = if n == 0 { 0 } else { n + total(n - 1) }
            fn even(n) = if n == 0 { true } else { odd(n - 1) }
            fn odd(n) = if n == 0 { false } else { even(n - 1) }
            fn position(xs, x) {
              for i in range(len(xs)) { if xs[i] == x { return i } }
            }
            fn where() = self
            fn greeting(text) = { out(text, self) }
            fn Take() { in("n", !n); return n }
            fn Sum(count) {
              if count == 0 { return 0 }
              let rest = Sum(count - 1)
              rest += Take()
              return rest
            }
            fn Put(n) { out("n", n) }
            fn All() = inall("n", _)
            fn Maybe(c) { if c { return 1 }; Take() }
            fn max(x, y) = if x > y { x } else { y }
            fn forever(n) = forever(n)
            """;

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", textBlock = """
            out(quorum(5), [quorum(n) for n in [1, 4]], max(1, 2))         => (3, [1, 3], 2)
            out(total(9000), [even(100001)])                               => (40504500, [false])
            let x = total(9000); out(x)                                    => (40504500)
            out(position(["x", "y"], "y"), [where()])                      => (1, [a])
            let quorum = quorum(5); out(quorum, quorum(quorum))            => (3, 2)
            spawn greeting("hi")                                           => ("hi", a)
            Put(1); Put(2); let x = Take(); x = Take(); out(x)             => (2)
            Put(1); Put(2); Put(4); let x = Sum(3); out(x)                 => (7)
            Put(1); Take(); out("dropped")                                 => ("dropped")
            Put(1); let m = ["k": 1]; m["k"] += Take(); out(m)             => (["k": 2])
            Put(1); let x = 5; let x = if x > 9 { x } else { Take() }; out(x) => (1)
            Put(2); Put(1); let [[_, x], _] = All(); out(x)                => (1)
            """)
    void leaves(String statements, String tuples) {
        assertThat(MinimalEngine.run(NET + "run { " + statements + " }@a").tuples("a"))
                .isEqualTo(tuples);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
            out(position([], 1))            => 'position' ended without returning a value
            let x = position([], 1)         => 'position' ended without returning a value
            Put(1); let x = Maybe(false)    => 'Maybe' ended without returning a value
            out(total(10001))               => call-depth
            let x = total(10001)            => call-depth
            """)
    void failsTheProcess(String statements, String message) {
        assertThatThrownBy(() -> MinimalEngine.run(NET + "run { " + statements + " }@a"))
                .isInstanceOf(ProcessException.class)
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
            run { out(Take()) }@a                   => 'Take' acts, at line 11
            run { let x = 1 + Sum(2) }@a            => 'Sum' acts, at line 11
            param p = Take()                        => 'Take' acts
            always "x": Take() == 1                 => 'Take' acts
            fn unused() = [Take()]                  => 'Take' acts
            fn unused() = nothing                   => unknown name 'nothing'
            fn unused() = len(readall(_)@a) + typo  => unknown name 'typo'
            fn seen() = alive(b); run { out(seen()) }@a => only a property
            run { let x = Put(1) }@a                => 'Put' returns no value
            run { out(quorum) }@a                   => a function is no value
            run { out(quorum(1, 2)) }@a             => takes 1 argument, not 2
            proc P() { return 1 }                   => a proc or block returns no value
            fn f() = q; param p = f(); param q = 1  => a param sees only earlier ones
            fn quorum(x) = x                        => declared twice
            """)
    void isRefused(String declarations, String problem) {
        assertThatThrownBy(() -> MinimalEngine.parse(NET + declarations))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(problem);
    }

    @Test
    void aRecursionWithoutEndTakesTurnsInAProcess() {
        MinimalEngine engine =
                new MinimalEngine(MinimalEngine.parse(NET + "run { let x = forever(1) }@a\nrun { out(1) }@a")).run(5);

        assertThat(engine.tuples("a")).isEqualTo("(1)");
    }

    @Test
    void declarationsAndPropertiesCallFunctions() {
        MinimalEngine engine = MinimalEngine.run(NET + """
                param size = quorum(5)
                param last = final()
                node p[twice()]
                fn twice() = 2 * size
                fn final() = p[len(p) - 1]
                fn numbers(l) { let found = readall("n", _)@l; return [n for [_, n] in found] }
                fn up() = [l for l in [a, b] if alive(l)]
                tuple ("n", quorum(n))@last for n in [2, 4]
                run { let here = numbers(last); out(here) }@a
                measure "m": [last, numbers(last), up()]
                """);

        assertThat(engine.tuples("a")).isEqualTo("([2, 3])");
        assertThat(Values.show(engine.net().properties().getFirst().expression().apply(engine)))
                .isEqualTo("[p[5], [2, 3], [a, b]]");
    }

    @Test
    void codeThatTravelsCallsFunctions() {
        NetSpec sender = MinimalEngine.parse(NET);
        NetSpec receiver = MinimalEngine.parse(NET);
        List<Object> packed = SnippetReader.code(sender, "{ Put(quorum(5)); let n = Take(); out([n: where()]) }")
                .pack();
        Script code = receiver.library().unpack(packed);

        assertThat(new MinimalEngine(receiver)
                        .start(receiver.locality("b"), code)
                        .run()
                        .tuples("b"))
                .isEqualTo("([3: b])");
    }
}
