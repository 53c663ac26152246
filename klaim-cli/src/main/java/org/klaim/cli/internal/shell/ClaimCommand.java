package org.klaim.cli.internal.shell;

import java.io.IOException;
import java.net.HttpURLConnection;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.klaim.cli.internal.console.ExitStatus;
import org.klaim.cli.internal.console.InterruptHandler;
import org.klaim.cli.internal.console.Terminal;
import org.klaim.cli.internal.options.DurationConverter;
import org.klaim.internal.json.JsonStreams;
import org.klaim.internal.text.TextEscapes;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The command {@code klaim claim}, which makes any program a worker of a job queue. */
@Command(
        description = {
            "Claim a tuple of a running net, and run a command on it.",
            "The command gets the tuple as JSON on its standard input, and the attempt in KLAIM_ATTEMPT. If it exits"
                    + " with 0, each line of its output is committed as a tuple, written as JSON or as in the language."
                    + " Otherwise the tuple is released. The lease is renewed meanwhile."
        },
        customSynopsis = "klaim claim [OPTIONS] TEMPLATE@NODE -- COMMAND...",
        footer = {
            "%nExamples:",
            "  klaim claim '(\"job\", _)@queue' -- jq -c '[\"done\", .[1] * 2]'",
            "  klaim claim '(\"job\", _)@queue' --loop --lease 10s -- ./resize.py",
            "%nExit status:",
            "  0  the claim was committed, or --loop ran out of tuples",
            "  1  no tuple matched in time, the command failed, or the claim lapsed",
            "  2  bad usage or input, or the host refused",
            "  3  the host or the node could not be reached"
        })
public final class ClaimCommand extends GatewayCommand {
    /** A long wait is made of short ones, so that a host that has frozen is noticed. */
    private static final long POLL_MILLIS = 10_000;

    private static final long ANSWER_MILLIS = 5_000;
    private static final Duration RETRY_FOR = Duration.ofMinutes(1);

    @Parameters(arity = "1..*", paramLabel = "TEMPLATE@NODE COMMAND", hidden = true)
    List<String> words = new ArrayList<>();

    @Option(names = "--loop", description = "Go on with the next tuple, also after a failure or while no host answers.")
    boolean loop;

    @Option(
            names = "--lease",
            paramLabel = "DURATION",
            converter = DurationConverter.class,
            description = "How soon the tuple returns if this worker dies. Default: 30s.")
    Duration lease = Duration.ofSeconds(30);

    @Option(
            names = "--delay",
            paramLabel = "DURATION",
            converter = DurationConverter.class,
            description = "How long a failed tuple stays out of sight. Default: the node's backoff.")
    @Nullable
    Duration delay;

    @Option(
            names = "--timeout",
            paramLabel = "DURATION",
            converter = DurationConverter.class,
            description = "Stop when no tuple has come for this long. Default: never.")
    @Nullable
    Duration timeout;

    public ClaimCommand(Terminal terminal) {
        super(terminal);
    }

    @Override
    int perform() throws IOException, GatewayConnection.Unavailable, InterruptedException {
        int length = ActionArguments.length(words);
        ActionArguments template = ActionArguments.of(words.subList(0, length));
        List<String> command = words.subList(length, words.size());
        if (command.isEmpty()) {
            throw new IllegalArgumentException("say what to run, after '--'");
        }
        while (true) {
            try {
                Optional<String> claim = claim(template);
                boolean committed = claim.isPresent() && work(claim.get(), command);
                if (!loop || claim.isEmpty()) {
                    return loop || committed ? ExitStatus.OK : ExitStatus.FAILED;
                }
            } catch (GatewayConnection.Unavailable e) {
                if (!loop || !remote.hasBeenAnswered()) {
                    throw e;
                }
                terminal.note("klaim: " + TextEscapes.printable(String.valueOf(e.getMessage())) + "; trying on");
            }
        }
    }

    private Optional<String> claim(ActionArguments template)
            throws IOException, GatewayConnection.Unavailable, InterruptedException {
        long left = timeout == null ? Long.MAX_VALUE : timeout.toMillis();
        Optional<String> claim;
        do {
            // The first look is short, so that a worker knows at once that it has reached its net.
            long wait = Math.min(left, remote.hasBeenAnswered() ? POLL_MILLIS : 1);
            String body = object(out -> {
                out.writeStringField("template", template.text());
                out.writeNumberField("lease_ms", lease.toMillis());
                out.writeNumberField("timeout_ms", wait);
            });
            claim = remote.postWithRetries(template.path("claim"), body, wait + ANSWER_MILLIS, RETRY_FOR);
            left -= wait;
        } while (claim.isEmpty() && left > 0);
        return claim;
    }

    /** Runs the command on a claim and settles it. Says whether it was committed. */
    private boolean work(String answer, List<String> command)
            throws IOException, GatewayConnection.Unavailable, InterruptedException {
        JsonResponse claim = JsonResponse.parse(answer);
        String path = "/v1/claims/" + claim.text("claim") + "/";
        String failure;
        try (InterruptHandler ctrlC = InterruptHandler.interruptsThisThread()) {
            try (JobProcess job =
                    JobProcess.start(terminal, command, JsonTuples.json(answer), claim.number("attempt"))) {
                while (!job.awaitEnd(lease.dividedBy(3))) {
                    settle(path + "renew", "{}");
                }
                failure = job.failure().orElse(null);
                failure = failure != null ? failure : commit(path, job.outputLines());
            } catch (InterruptedException | JobProcess.NotStarted stopped) {
                remote.call(path + "return", out -> out.writeRaw("{\"timeout_ms\":2000}"), 0);
                throw stopped;
            }
            if (failure != null) {
                release(path, failure);
            }
        } catch (GatewayConnection.Refused refused) {
            if (refused.status != HttpURLConnection.HTTP_CONFLICT) {
                throw refused;
            }
            failure = "its claim has lapsed";
        }
        report(answer, claim.number("attempt"), failure);
        return failure == null;
    }

    /** Gives the reason if the lines are no tuples. */
    private @Nullable String commit(String path, List<String> lines)
            throws IOException, GatewayConnection.Unavailable, InterruptedException {
        try {
            settle(path + "commit", object(out -> {
                out.writeArrayFieldStart("tuples");
                for (String line : lines) {
                    if (line.startsWith("[")) {
                        JsonTuples.requireOneTuple(line);
                        out.writeRawValue(line);
                    } else {
                        out.writeString(line);
                    }
                }
                out.writeEndArray();
            }));
            return null;
        } catch (IllegalArgumentException bad) {
            if (bad instanceof GatewayConnection.Refused refused && refused.status == HttpURLConnection.HTTP_CONFLICT) {
                throw bad;
            }
            return "its output was refused: " + bad.getMessage();
        }
    }

    private void release(String path, String reason)
            throws IOException, GatewayConnection.Unavailable, InterruptedException {
        settle(path + "release", object(out -> {
            out.writeStringField("reason", reason);
            if (delay != null) {
                out.writeNumberField("delay_ms", delay.toMillis());
            }
        }));
    }

    private void settle(String path, String body)
            throws IOException, GatewayConnection.Unavailable, InterruptedException {
        remote.postWithRetries(path, body, Math.clamp(lease.toMillis() / 4, 1_000, ANSWER_MILLIS), RETRY_FOR);
    }

    private void report(String answer, long attempt, @Nullable String failure) throws IOException {
        if (json) {
            String tuple = JsonTuples.json(answer);
            terminal.println(object(out -> {
                out.writeFieldName("tuple");
                out.writeRawValue(tuple);
                out.writeNumberField("attempt", attempt);
                out.writeStringField("failure", failure);
            }));
        } else if (failure != null) {
            String tuple = TextEscapes.clipped(JsonTuples.of(answer).getFirst().toString(), 200);
            terminal.note("klaim: attempt " + attempt + " at " + tuple + " failed: " + TextEscapes.printable(failure));
        }
    }

    private static String object(JsonStreams.Content members) {
        return JsonStreams.text(out -> {
            out.writeStartObject();
            members.writeTo(out);
            out.writeEndObject();
        });
    }
}
