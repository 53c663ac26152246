package org.klaim.cli.internal.shell;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.klaim.Formal;
import org.klaim.Net;
import org.klaim.Space;
import org.klaim.Tuple;
import org.klaim.cli.internal.Invocation;
import org.klaim.net.Host;
import org.klaim.net.Http;

class ClaimAndWatchTest {
    private static final String JOB = "(\"job\", _)@queue";

    private final Host host = Host.builder()
            .http(Http.on(0, "secret"))
            .start(Net.builder().node("queue").attempts("queue", 2).build());
    private final Space queue = host.space("queue");

    @AfterEach
    void stop() {
        host.close();
    }

    private Invocation klaim(Object... args) {
        return Invocation.klaimWith(
                Map.of("KLAIM_URL", host.httpAddress().orElseThrow().toString(), "KLAIM_TOKEN", "secret"), args);
    }

    @Test
    void theLinesOfACommandAreCommittedAsTuples() throws InterruptedException {
        queue.out("job", "é");

        assertThat(klaim(
                        "claim",
                        JOB,
                        "--",
                        "sh",
                        "-c",
                        "read t; echo \"[$t, $KLAIM_ATTEMPT]\"; echo; echo '(\"two\", 1 + 1)'"))
                .isEqualTo(new Invocation(0, "", ""));

        assertThat(queue.readAll(Formal.ANY, Formal.ANY))
                .containsExactly(Tuple.of(List.of("job", "é"), 1), Tuple.of("two", 2));
        assertThat(klaim("claim", JOB, "--timeout", "10ms", "--", "true").status())
                .isEqualTo(1);
    }

    @Test
    void aLoopGoesOnPastJobsThatFailOrPrintNonsense() throws InterruptedException {
        queue.outAll(List.of(Tuple.of("job", 1), Tuple.of("job", 2), Tuple.of("job", 3)));
        String worker =
                "read t; case $t in *1*) echo 'no disk' >&2; exit 7;; *2*) echo '[oops';; *) echo '[\"done\"]';; esac";

        Invocation loop = klaim(
                "claim",
                "queue",
                "(\"job\", _)",
                "--loop",
                "--delay",
                "0",
                "--timeout",
                "50ms",
                "--",
                "sh",
                "-c",
                worker);

        assertThat(loop.status()).isZero();
        assertThat(loop.err()).contains("attempt 2 at (\"job\", 1) failed: exit status 7: no disk");
        assertThat(queue.readAll("done")).hasSize(1);
        assertThat(queue.readAll("dead letter", Formal.LIST, 2, Formal.STRING))
                .map(letter -> letter.getString(3))
                .containsExactly("exit status 7: no disk", "its output was refused: '[oops' is not valid JSON");
    }

    @Test
    void theLeaseIsRenewedAndItsLossEndsTheCommand(@TempDir Path folder) throws Exception {
        queue.out("job", 1);
        Path pid = folder.resolve("pid");
        CompletableFuture<Invocation> worker = CompletableFuture.supplyAsync(
                () -> klaim("claim", JOB, "--lease", "1s", "--", "sh", "-c", "echo $$ > \"$0\"; exec sleep 600", pid));
        await().until(() -> Files.exists(pid));

        assertThat(queue.within(Duration.ofMillis(1_500)).read("job", 1)).isEmpty();
        host.faults().wipe("queue");

        assertThat(worker.join().err()).contains("its claim has lapsed");
        await().until(() ->
                ProcessHandle.of(Long.parseLong(Files.readString(pid).strip())).isEmpty());
    }

    @Test
    void aCommandThatCannotStartCostsNoAttempt() throws InterruptedException {
        queue.out("job", 1);

        Invocation claim = klaim("claim", JOB, "--loop", "--", "no-such-program");

        assertThat(claim.status()).isEqualTo(2);
        assertThat(claim.err()).contains("no-such-program");
        assertThat(queue.claim(Duration.ofMinutes(1), "job", 1).attempt()).isEqualTo(1);
    }

    @Test
    void aWatchPrintsWhatIsThereAndEachChange() throws InterruptedException {
        queue.out("job", 1);
        assertThat(klaim("watch", JOB, "--count", 1, "--json").out())
                .isEqualTo("{\"kind\":\"present\",\"tuple\":[\"job\",1]}\n");

        CompletableFuture<Invocation> watch =
                CompletableFuture.supplyAsync(() -> klaim("watch", "(\"brief\", _)@queue", "--count", 2));
        await().until(() -> klaim("out", "(\"brief\", 1)@queue", "--ttl", "1ms").status() == 0 && watch.isDone());

        assertThat(watch.join().out()).matches("(added  |present) \\(\"brief\", 1\\)\nremoved \\(\"brief\", 1\\)\n");
    }
}
