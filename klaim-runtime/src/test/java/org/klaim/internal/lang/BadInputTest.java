package org.klaim.internal.lang;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.klaim.internal.text.InputException;
import org.klaim.internal.text.SourcePosition;

class BadInputTest {
    private static final String NET = "node server, p[2]; proc Work(job) {}\n";

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
            nod a                              => 1  => did you mean 'node'?
            out(1)@server                      => 1  => a statement belongs in a proc
            node server                        => 6  => 'server' is declared twice; the other is at net.klaim:1:6
            node if                            => 6  => 'if' is reserved
            node q[1000000000]                 => 8  => from 0 to 1000000
            node q[len(nodes())]               => 12 => depends on the nodes
            param a = b; param b = 1           => 11 => a param sees only earlier ones
            topology t = rign(3)               => 14 => unknown shape 'rign'
            topology t = grid(3)               => 14 => write grid(rows, columns)
            topology t = mesh(100000)          => 14 => links
            topology t = file("none.gml")      => 19 => none.gml: no such file
            import "none.klaim"                => 1  => none.klaim: no such file
            tuple ("a)@server                  => 8  => no closing
            tuple ("C:\\maps")@server          => 11 => unknown escape
            tuple (9223372036854775808)@server => 8  => does not fit in an int
            tuple (2h)@server                  => 8  => unknown unit 'h'
            tuple (1]@server                   => 9  => expected ')' to close the '(' of line 2
            tuple (1)                          => 10 => expected '@' and a node
            tuple (1)@p                        => 11 => expected a declared node, found the list [p[0], p[1]]
            tuple (1)@p[2]                     => 12 => no index 2
            tuple (i)@server for i in range(1000000000000) => 27 => tuple-bytes
            node q capacity 1; tuple (i)@q for i in [1, 2] => 20 => more tuples than its capacity of 1
            run Work()@server                  => 5  => 'Work' takes 1 argument, not 0
            run Wrok(1)@server                 => 5  => did you mean 'Work'?
            run { out(1)@sever }@server        => 14 => did you mean 'server'?
            run { out(1)@p }@server            => 14 => expected a locality
            run { otu(1)@server }@server       => 7  => did you mean 'out'?
            run { x = 1 }@server               => 7  => declare it with: let x
            run { p = 1 }@server               => 7  => not a variable
            run { out(len(1, 2)) }@server      => 11 => 'len' takes 1 argument, not 2
            run { out(min(1, 2)) }@server      => 11 => as in min([a, b])
            run { out(blocked()) }@server      => 11 => only a property
            run { out(readall(_)) }@server     => 11 => let found = readall
            run { in(!x, !x) }@server          => 14 => binds 'x' twice
            run { in(!x: string) }@server      => 14 => expected a type
            run { if not inp(1) {} }@server    => 14 => the whole test of an if
            run { if inp(!x) {} else { out(x) } }@server => 32 => unknown name 'x'
            run { while true { spawn { break } } }@server => 28 => 'break' must be inside
            run { out(1) out(2) }@server       => 14 => expected the end of the line
            run { out(1)                       => 5  => never closed
            at 1s flaky p[0] -- p[1] loss 2    => 31 => a probability from 0 to 1
            at 1s partition p, [p[0]]          => 20 => in two groups
            may pause 1                      => 5  => a fault that can have a budget
            may crash -1                       => 11 => a budget must be from 0
            always "x": self == server         => 13 => a property runs at no node
            always "x": 1 < 2 < 3              => 19 => comparisons do not chain
            always "x": true; measure "x": 1   => 19 => two properties or measures
            """)
    void isRefusedWithItsPlace(String line, int column, String problem) {
        assertThatThrownBy(() -> MinimalEngine.parse(NET + line)).isInstanceOfSatisfying(InputException.class, e -> {
            assertThat(e.problem()).contains(problem);
            assertThat(e.place()).isEqualTo(new SourcePosition("net.klaim", 2, column, line));
        });
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "|", textBlock = """
            (           | 1    | )
            [           | 1    | ]
            { spawn     | {}   | }
            -           | 1    | ''
            not         | true | ''
            1 +         | 1    | ''
            ''          | p    | [0]
            readall()@  | p    | ''
            """)
    void depthIsRefusedInsteadOfOverflowingTheStack(String before, String core, String after) {
        String expression = (before + " ").repeat(50_000) + core + after.repeat(50_000);

        assertThatThrownBy(() -> MinimalEngine.parse(NET + "measure \"m\": " + expression))
                .isInstanceOf(InputException.class)
                .hasMessageMatching("net.klaim:2:\\d+: .* deep; .*");
    }

    @Test
    void soAreEndlessClauses() {
        assertThatThrownBy(() -> MinimalEngine.parse(NET + "tuple ()@server" + " for x in [1]".repeat(50_000)))
                .hasMessageContaining("deep");
    }

    @Test
    void lengthAloneIsFine() {
        String chain = "if false {} else ".repeat(5_000) + "{ out(len([" + "1,".repeat(50_000) + "])) }";

        assertThat(MinimalEngine.run("node a\nrun { " + chain + " }@a").tuples("a"))
                .isEqualTo("(50000)");
    }
}
