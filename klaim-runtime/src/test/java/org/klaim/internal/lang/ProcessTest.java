package org.klaim.internal.lang;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.klaim.internal.lang.run.Interpreter;
import org.klaim.internal.lang.run.ProcessSnapshot;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.AgentCall;
import org.klaim.internal.model.Limits;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.model.NodeSpec;
import org.klaim.internal.model.ProcessException;
import org.klaim.internal.model.Script;
import org.klaim.internal.model.SteppableProcess;
import org.klaim.internal.value.Code;

class ProcessTest {
    private static final String ENGINE_LOOP = """
            node home, office, inkjet, laser
            bind printer = inkjet@home
            bind printer = laser@office
            proc Print(text) { out(text, self)@printer }
            """;

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", textBlock = """
            let x = 1; if true { x = 2; let x = 3 }; out(x)                      => (2)
            let x = 1; let f = { x = x + 1; out(x) }; x = 5; f(); f(); out(x)    => (2) (2) (5)
            for i in range(2) { spawn { spawn { out(i) } } }                     => (0) (1)
            for i in range(1000000000000) { if i == 2 { break }; out(i); i = 9 } => (0) (1)
            for x in [1, 2] { while true { break }; out(x); return }             => (1)
            let x = 1; out(2, 1); in(!x, x); out(x)                              => (2)
            out(1.0); if inp(!n: int) { out(n) } else if inp(!f) { out([f]) }    => ([1.0])
            if in("none") within 1s { out(1) } else { out(2) }                   => (2)
            out(2); out(1); let xs = inall(_); out(xs)                           => ([[1], [2]])
            choose c in [1, 2]; new(l); out(c)@l; in(!v)@l; out(v, str(l))       => (2, "#@a")
            let print = 1; let out = 2; out(print + out)                         => (3)
            """)
    void leaves(String statements, String tuples) {
        assertThat(MinimalEngine.run("node a\nrun { " + statements + " }@a").tuples("a"))
                .isEqualTo(tuples);
    }

    @Test
    void linesContinueWhereAStatementCannotEnd() {
        MinimalEngine engine = MinimalEngine.run("""
                node a,\r
                  größe # a comment\r
                run {
                  let n = 1 +
                    2
                  print("n is", n, ["x"])
                  eval({
                    out(1)
                    out(2,
                        n
                    )
                  })@größe
                  if n > 3 { out("large") }
                  else { out("small") }
                }@a
                """);

        assertThat(engine.tuples("größe")).isEqualTo("(1) (2, 3)");
        assertThat(engine.tuples("a")).isEqualTo("(\"small\")");
        assertThat(engine.printed).containsExactly("n is 3 [\"x\"]");
    }

    @Test
    void evalResolvesNamesWhereTheCodeLandsAndArgumentsAtTheSender() {
        MinimalEngine engine = MinimalEngine.run(ENGINE_LOOP + "run { eval(Print(self))@office }@home");

        assertThat(engine.tuples("laser")).isEqualTo("(home, office)");
    }

    @ParameterizedTest
    @ValueSource(strings = {"job()", "spawn job", "eval(job)@laser", "out(job); in(!again); again()"})
    void outClosesCodeAtTheSender(String use) {
        MinimalEngine engine = MinimalEngine.run(ENGINE_LOOP + """
                run { out([{ spawn { Print(1) } }])@office }@home
                run { in(!jobs); let job = jobs[0]; %s; Print(2) }@office
                """.formatted(use));

        assertThat(engine.tuples("inkjet")).isEqualTo("(1, home)");
        assertThat(engine.tuples("laser")).isEqualTo("(2, office)");
    }

    @Test
    void codeWithTheSameTextIsOrderedByItsSender() {
        MinimalEngine engine = MinimalEngine.run("""
                node a, b
                proc Me() { out("me", self) }
                run { out("p", Me())@a; out("sent")@a }@b
                run { in("sent"); out("p", Me()); let all = inall("p", _); let first = all[0][1]; first() }@a
                """);

        assertThat(engine.tuples("a")).isEqualTo("(\"me\", a)");
    }

    @Test
    void closedCodeStillActsWhereItRuns() {
        MinimalEngine engine =
                MinimalEngine.run(ENGINE_LOOP + "run { out({ out(self) })@office }@home\nrun { in(!f); f() }@office");

        assertThat(engine.tuples("office")).isEqualTo("(home)");
    }

    @Test
    void aTailCallUsesNoStack() {
        MinimalEngine engine = MinimalEngine.run("""
                node a
                proc Down(n) { if n > 0 { if true { Down(n - 1) } } else { out("done") } }
                run Down(100000)@a
                """);

        assertThat(engine.tuples("a")).isEqualTo("(\"done\")");
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", textBlock = """
            P(); out(1)                                  => call-depth
            while true { spawn { in() } }                => processes
            let s = "x"; while true { s = s + s }        => tuple-bytes
            let x = [1]; while true { x = x + x }        => tuple-bytes
            let x = [1]; while true { x = [x, x] }       => tuple-bytes
            let x = []; while true { x = [x] }           => nesting
            let f = {}; while true { f = { f() } }       => nesting
            out(range(200))                              => the tuple is too large
            assert 1 + 1 == 3                            => assertion failed: 1 + 1 == 3
            assert false, "no way"                       => assertion failed: no way
            choose x in []                               => nothing to choose
            sleep(-1)                                    => a time of 0ms or more
            out(1)@printer                               => is not bound at a
            """)
    void failsWithItsPlace(String statements, String message) {
        String text = "node a, b; bind printer = a@b\nproc P() { " + statements + " }\nrun P@a";
        Limits limits = Limits.DEFAULT.with("processes", 100).with("tuple-bytes", 1000);
        MinimalEngine engine = new MinimalEngine(NetLoader.parse("net.klaim", text, Map.of(), List.of(), limits));

        assertThatThrownBy(engine::run)
                .isInstanceOfSatisfying(
                        ProcessException.class,
                        e -> assertThat(e.at(null).toString())
                                .startsWith("net.klaim:2:")
                                .contains(message));
    }

    @Test
    void aJavaAgentCannotBeCalled() {
        NetSpec net = MinimalEngine.parse("node a\nproc Use(f) { f() }");
        Script use = net.library().call("Use", List.of(new AgentCall("worker", List.of())));

        assertThatThrownBy(new MinimalEngine(net).start(net.locality("a"), use)::run)
                .hasMessageContaining("spawn or eval it");
    }

    @Test
    void aBusyLoopIsPreempted() {
        NetSpec net = MinimalEngine.parse("node a\nrun { while true {} }@a");

        assertThat(start(net, 0).next(alone(net))).isInstanceOf(Action.Preempted.class);
    }

    @Test
    void machinesThatDifferOnlyInDeadVariablesAndFreshNamesAreEqual() {
        NetSpec net = MinimalEngine.parse("""
                node a
                proc Wait() { in("go"); sleep(1) }
                proc P(dead, live) { new(box); Wait(); out(live)@box }
                run P(1, 1)@a; run P(2, 1)@a; run P(1, 2)@a
                """);
        List<ProcessSnapshot> waiting = new ArrayList<>();
        for (int i = 0; i < 3; i++) {
            Interpreter machine = start(net, i);
            machine.next(alone(net));
            machine.resume(new ActionResult.Value(net.locality("a").fresh(10 + i)));
            machine.next(alone(net));
            waiting.add(machine.freeze().renamed(loc -> loc.isFresh() ? loc.fresh(1) : loc));
        }

        assertThat(waiting.get(0))
                .isEqualTo(waiting.get(1))
                .hasSameHashCodeAs(waiting.get(1))
                .isNotEqualTo(waiting.get(2));
    }

    private static Interpreter start(NetSpec net, int process) {
        NodeSpec node = net.nodes().getFirst();
        return (Interpreter) ((Script) node.processes().get(process)).start(node.loc());
    }

    private static SteppableProcess.Surroundings alone(NetSpec net) {
        return new SteppableProcess.Surroundings() {
            @Override
            public NetSpec net() {
                return net;
            }

            @Override
            public void spawn(Code code) {}

            @Override
            public void print(String text) {}
        };
    }
}
