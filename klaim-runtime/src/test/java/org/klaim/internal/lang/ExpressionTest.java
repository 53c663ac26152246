package org.klaim.internal.lang;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.klaim.internal.model.ProcessException;
import org.klaim.internal.model.Property;
import org.klaim.internal.value.Values;

class ExpressionTest {
    private static final String NET = "node a, p[2]\nlink a -- p[1]\nlink a -- p[1]\nlink a -- a\n";

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", textBlock = """
            1 + 2 * 3 - -4                         => 11
            [1--1, 7 / 2, -7 / 2, -7 % 2, 7 % -2]  => [2, 3, -4, 1, -1]
            [7.0 / 2, -7.5 % 2, 0.0 * -1, 1e3]     => [3.5, 0.5, 0.0, 1000.0]
            -9223372036854775808                   => -9223372036854775808
            [200ms, 2s, 1m, 1.5s, 1_000]           => [200, 2000, 60000, 1500, 1000]
            not 1 == 2 and (true or 1 / 0 == 0)    => true
            [1 == 1.0, 1 == true, [1] == [1]]      => [false, false, true]
            [{} == {}, [{}] != [{}]]               => [false, true]
            [3 < 2.5, 1 <= 1.0, 9 < "a", a < p[0]] => [false, true, true, true]
            sort([[], a, 0x01, "s", 0.5, 2, true]) => [true, 2, 0.5, "s", 0x01, a, []]
            ["a" + "\\u00e9\\n", [1] + [2]]        => ["aé\\n", [1, 2]]
            [len("a😀"), "a😀"[1], 0x01ff[1]]      => [2, "😀", 255]
            [min([2, 1.5]), max([1, 3]), sum([])]  => [1.5, 3, 0]
            [all([]), any([]), any([false, true])] => [true, false, true]
            distinct([2, 1, 2, 1.0])               => [2, 1, 1.0]
            [range(2), range(1, 3), range(3, 1)]   => [[0, 1], [1, 2], []]
            [floor(2.9), floor(-0.5), floor(7), sqrt(9)] => [2, -1, 7, 3.0]
            [contains("Zürich", "ür"), contains("a", "b")] => [true, false]
            [contains(p, p[0]), abs(-2), abs(2.5)] => [true, 2, 2.5]
            [str("x"), str([1, "x"]), label(p[1])] => ["x", "[1, \\"x\\"]", "p[1]"]
            [nodes(), neighbours(a)]               => [[a, p[0], p[1]], [p[1]]]
            [x * y for x in range(3) if x > 0 for y in [1, 10]] => [1, 10, 2, 20]
            """)
    void hasTheValue(String expression, String value) {
        assertThat(MinimalEngine.run(NET + "run { out(" + expression + ") }@a").tuples("a"))
                .isEqualTo("(" + value + ")");
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", textBlock = """
            9223372036854775807 + 1        => int overflow
            floor(1e19)                    => int overflow
            sqrt(-1)                       => -1 has no square root
            abs(-9223372036854775808)      => int overflow
            -9223372036854775808 / -1      => int overflow
            1 % 0                          => division by zero
            0.0 / 0                        => division by zero
            1e308 * 10                     => float overflow
            "n" + 1                        => str(x) makes a string
            1 and true                     => expected a bool, found the int 1
            [1][-1]                        => no index -1
            min([])                        => an empty list has no min
            range(1000000000000)           => tuple-bytes
            range(-9223372036854775808, 1) => tuple-bytes
            """)
    void failsTheProcess(String expression, String message) {
        assertThatThrownBy(() -> MinimalEngine.run(NET + "run { out(" + expression + ") }@a"))
                .isInstanceOfSatisfying(
                        ProcessException.class,
                        e -> assertThat(e.at(null).toString())
                                .startsWith("net.klaim:5:")
                                .contains(message));
    }

    @Test
    void propertiesSeeTheStateInTheOrderOfValues() {
        MinimalEngine engine = MinimalEngine.run(NET + """
                tuple (n)@a for n in [3, 1, 2]
                run { in("never") }@a
                measure "m": [readall(_)@a, alive(a), linked(a, p[0]), blocked()]
                always "not a bool": 1
                """);
        List<Property> properties = engine.net().properties();

        assertThat(Values.show(properties.get(0).expression().apply(engine)))
                .isEqualTo("[[[1], [2], [3]], true, false, 1]");
        assertThatThrownBy(() -> properties.get(1).expression().apply(engine)).hasMessageContaining("expected a bool");
    }
}
