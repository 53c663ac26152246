package org.klaim.internal.lang;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.klaim.internal.model.ProcessException;

/** Maps, slices, updates and bindings that take lists apart. */
class CollectionTest {
    private static String run(String statements) {
        return MinimalEngine.run("node a, b\nrun { " + statements + " }@a").tuples("a");
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", textBlock = """
            out(["x": 1, b: 2, 1.0: 3, 1: 4, "x": 5,], [:])                   => ([1: 4, 1.0: 3, "x": 5, b: 2], [:])
            out([n % 2: n for n in range(5) if n > 0], [[:]: [1: 2]])         => ([0: 4, 1: 3], [[:]: [1: 2]])
            let m = [2: "b", 1: "a"]; out(m[2], len(m), keys(m), values(m))   => ("b", 2, [1, 2], ["a", "b"])
            let m = [1: 2]; out(contains(m, 1), contains(m, 2), get(m, 1, 0), get(m, {}, 0)) => (true, false, 2, 0)
            let m = [1: 1, 2: 2]; out(without(m, 1), without(m, 3), m + [2: 0], [2: 0, 3: 3, 4: 4] + m) => ([2: 2], [1: 1, 2: 2], [1: 1, 2: 0], [1: 1, 2: 2, 3: 3, 4: 4])
            out([1: 2, 3: 4] == [3: 4, 1: 2], [:] == [], [1: {}] == [1: {}])  => (true, false, false)
            out(sort([[2: 0], [1: 5], [:], [9], [1: 4, 2: 0]]))               => ([[9], [:], [1: 4, 2: 0], [1: 5], [2: 0]])
            out([]); out([1: 2]); in(!m: map); out(m); in([1: 2]); out(str(m)) => ([]) ("[1: 2]")
            for k in [2: 0, 1: 0] { out(k) }; out([k for k in [5: 0]])        => (1) (2) ([5])
            eval({ out(["job": { out(self) }])@a })@b; in(!m); let job = m["job"]; job() => (b)
            new(x); new(y); out(str([x: 1, y: 1]))                            => ("[#@a: 1, #@a: 1]")
            let xs = [1, 2]; let ys = xs; out(xs); xs[0] = 9; out(xs, ys)     => ([1, 2]) ([9, 2], [1, 2])
            let m = ["k": [0, [:]]]; m["k"][1]["j"] = 1; m["k"][0] -= 2; out(m) => (["k": [-2, ["j": 1]]])
            let x = 1; x += 6; x -= 1; x *= 5; x /= 4; x %= 4; out(x)         => (3)
            let xs = [1]; xs += [2]; let s = "a"; s += "b"; out(xs, s)        => ([1, 2], "ab")
            let xs = [0]; let f = { xs[0] += 1; out(xs) }; f(); f(); out(xs)  => ([1]) ([1]) ([0])
            let xs = range(4); out(xs[1:3], xs[:1], xs[3:], xs[:], xs[9:], xs[2:1]) => ([1, 2], [0], [3], [0, 1, 2, 3], [], [])
            out("a😀bc"[1:3], 0x010203[1:])                                    => ("😀b", 0x0203)
            out([if n < 1 { "a" } else if n < 2 { "b" } else { 1 / 0 } for n in range(2)]) => (["a", "b"])
            let [x, [y, _]] = [1, [2, 3]]; [x, y] = [y, x]; out(x, y)         => (2, 1)
            for [x, y] in [[1, 2], [3, 4]] { out(x + y) }; out([y for [_, y] in [[0, 5]]]) => (3) (7) ([5])
            choose [x, y] in [[1, 2]]; out(y, x)                              => (2, 1)
            for i in range(4) { if i % 2 == 0 { continue }; out(i) }          => (1) (3)
            let i = 0; while i < 3 { i += 1; if i == 2 { continue }; out(i) } => (1) (3)
            let assert = [1]; assert[0] = 2; assert [2] == assert; out(assert) => ([2])
            """)
    void leaves(String statements, String tuples) {
        assertThat(run(statements)).isEqualTo(tuples);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", textBlock = """
            out(["a": 1]["b"])                         => there is no key "b" in the map ["a": 1]
            out([[{}]: 1])                             => a key of a map cannot hold a process
            let m = [:]; m[{}] = 1                     => a key of a map cannot hold a process
            let m = [:]; m[1] += 1                     => there is no key 1
            let xs = [1]; xs[1] = 2                    => there is no index 1
            let s = "a"; s[0] = "b"                    => expected a list or a map to change
            let xs = []; xs += 1                       => write xs + [x]
            out([1][0:-1])                             => a slice has no bound -1
            let [x, y] = [1, 2, 3]                     => expected a list of 2 to take apart
            out(keys([1]))                             => expected a map
            let m = [:]; while true { m = [0: m] }     => nesting
            let m = [0: 0]; while true { m[0] = m }    => nesting
            let xs = [0]; while true { xs += xs }      => tuple-bytes
            """)
    void failsTheProcess(String statements, String message) {
        assertThatThrownBy(() -> run(statements))
                .isInstanceOf(ProcessException.class)
                .hasMessageContaining(message);
    }

    /** Copying the whole value each time would move some 10^11 elements. */
    @Test
    void loopsOfManyUpdatesEnd() {
        assertThat(run("""
                let n = 200_000
                let xs = range(n); let m = [:]; let queue = []
                for i in range(n) { xs[i] = 1; m[i * 7919 % n] = i; queue += [i] }
                for i in range(n - 1) { m = without(m, i); queue = queue[1:] }
                out(sum(xs), keys(m), queue)
                """)).isEqualTo("(200000, [199999], [199999])");
    }
}
