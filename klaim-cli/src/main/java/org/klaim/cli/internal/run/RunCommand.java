package org.klaim.cli.internal.run;

import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.klaim.cli.internal.console.InterruptHandler;
import org.klaim.cli.internal.console.Phrases;
import org.klaim.cli.internal.console.ProgressLine;
import org.klaim.cli.internal.console.Terminal;
import org.klaim.cli.internal.options.DurationConverter;
import org.klaim.cli.internal.options.HttpOptions;
import org.klaim.cli.internal.options.NetOptions;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.model.NetSpec;
import org.klaim.net.internal.hosting.RunningHost;
import org.klaim.net.internal.http.GatewaySettings;
import org.klaim.net.internal.live.EngineSettings;
import org.klaim.net.internal.live.LiveEngine;
import org.klaim.net.internal.live.outcome.QuiescenceDetector;
import org.klaim.net.internal.live.outcome.RunReport;
import org.klaim.net.internal.live.outcome.RunningNet;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Starts a net and waits for its end. {@link TracePrinter} prints what happens meanwhile, and {@link RunPrinter} the end. */
@Command(
        description = "Run a net for real until it comes to rest, and judge its properties.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  klaim run samples/kset.klaim --param n=7 --param k=3 --hosts 3",
            "  klaim run samples/messenger.klaim --trace --fault 'at 0s cut net[1] -- net[2]'",
            "  klaim run samples/distance-vector.klaim --for 10s --json",
            "  klaim run samples/distance-vector.klaim --http 8080 --allow faults"
        })
public final class RunCommand implements Callable<Integer> {
    /** Short enough to type again. */
    private static final int SEEDS = 1_000_000;

    static final int MOST_HOSTS = 64;

    private final Terminal terminal;

    @Mixin
    private NetOptions options = new NetOptions();

    @Option(
            names = "--seed",
            paramLabel = "N",
            description =
                    "Seed 'choose' and the fault budgets. The order of steps stays up to chance. Default: random.")
    private long seed = ThreadLocalRandom.current().nextInt(SEEDS);

    @Option(
            names = "--for",
            paramLabel = "DURATION",
            converter = DurationConverter.class,
            description = "Stop after this long, such as 500ms or 10s.")
    private Duration limit = Duration.ofNanos(Nanos.NEVER);

    @Option(names = "--trace", description = "Print each step as it takes effect.")
    private boolean trace;

    @Option(
            names = "--hosts",
            paramLabel = "N",
            description =
                    "Spread the nodes over this many JVMs, which form a cluster on loopback. Default: this JVM alone.")
    private int hosts = 1;

    @Mixin
    private DataOption data = new DataOption();

    @Mixin
    private HttpOptions http = new HttpOptions();

    public RunCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (hosts < 1 || hosts > MOST_HOSTS) {
            throw new IllegalArgumentException("--hosts must be from 1 to " + MOST_HOSTS + ", not " + hosts);
        }
        NetSpec net = options.load();
        data.requireLayoutFor(hosts);
        data.warnIfUnused(net, terminal);
        GatewaySettings served = http.settings(terminal).orElse(null);
        try (InterruptHandler ctrlC = InterruptHandler.interruptsThisThread()) {
            return hosts == 1 ? runHere(net, served) : runSpread(net, served != null);
        }
    }

    private int runHere(NetSpec net, @Nullable GatewaySettings served) {
        try (RunningHost host =
                RunningHost.start(net, new EngineSettings(seed, node -> true), null, data.directory(), null, served)) {
            LiveEngine engine = host.engine();
            TracePrinter narrator = new TracePrinter(terminal, options.json(), trace, engine::elapsed);
            FirstErrorPrinter firstError = new FirstErrorPrinter(terminal);
            engine.watch(narrator);
            engine.watch(firstError);
            engine.begin();
            host.httpAddress().ifPresent(address -> http.announce(terminal, address));
            RunReport report = finish(engine, served != null);
            firstError.finish();
            return print(report, narrator);
        }
    }

    private int runSpread(NetSpec net, boolean serves) throws IOException, InterruptedException {
        List<String> arguments = new ArrayList<>(options.arguments());
        arguments.addAll(data.arguments());
        arguments.addAll(trace ? List.of("--trace") : List.of());
        arguments.addAll(List.of("--seed=" + seed, "--", options.file().toString()));
        TracePrinter narrator = new TracePrinter(terminal, options.json(), false, () -> 0);
        RunReport report;
        try (WorkerCluster workerCluster =
                new WorkerCluster(net, new WorkerOutputMerger(narrator::say, terminal::note))) {
            Optional<URI> gateway;
            try (ProgressLine progress = ProgressLine.show(terminal, () -> "starting " + hosts + " hosts")) {
                gateway = workerCluster.start(
                        hosts,
                        arguments,
                        http.arguments(),
                        serves ? Map.of("KLAIM_TOKEN", http.token(terminal)) : Map.of());
            }
            gateway.ifPresent(address -> http.announce(terminal, address));
            report = finish(workerCluster, serves);
        }
        return print(report, narrator);
    }

    private int print(RunReport report, TracePrinter narrator) {
        if (narrator.finish() && !options.json()) {
            terminal.println("");
        }
        return new RunPrinter(terminal, options, report, seed).print();
    }

    private RunReport finish(RunningNet net, boolean staysUp) {
        AtomicReference<String> status = new AtomicReference<>("");
        try (ProgressLine progress = ProgressLine.show(terminal, () -> String.valueOf(status.get()))) {
            QuiescenceDetector.Progress update = (elapsed, counts) -> {
                status.set(Phrases.count(counts.actions(), "action") + ", " + Phrases.count(counts.tuples(), "tuple")
                        + ", " + Phrases.count(counts.processes(), "process"));
                if (terminal.out().checkError()) {
                    // Nobody reads any more, as after "| head".
                    Thread.currentThread().interrupt();
                }
            };
            return staysUp
                    ? QuiescenceDetector.serve(net, Nanos.of(limit), update)
                    : QuiescenceDetector.finish(net, Nanos.of(limit), update);
        }
    }
}
