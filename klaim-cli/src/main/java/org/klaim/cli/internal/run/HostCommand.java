package org.klaim.cli.internal.run;

import java.net.URI;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.klaim.cli.internal.console.ErrorReporter;
import org.klaim.cli.internal.console.ExitStatus;
import org.klaim.cli.internal.console.InterruptHandler;
import org.klaim.cli.internal.console.Phrases;
import org.klaim.cli.internal.console.Terminal;
import org.klaim.cli.internal.logging.LogOptions;
import org.klaim.cli.internal.options.HttpOptions;
import org.klaim.cli.internal.options.NetOptions;
import org.klaim.cli.internal.options.OptionSources;
import org.klaim.internal.json.JsonStreams;
import org.klaim.internal.model.Failure;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.value.Loc;
import org.klaim.net.internal.cluster.ClusterDraft;
import org.klaim.net.internal.cluster.ClusterSettings;
import org.klaim.net.internal.hosting.RunningHost;
import org.klaim.net.internal.http.GatewaySettings;
import org.klaim.net.internal.live.EngineSettings;
import org.klaim.net.internal.live.HostListener;
import org.klaim.net.internal.live.LiveEngine;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Serves some nodes of a net as one host of a cluster, until it is told to stop. */
@Command(
        description = "Run some nodes of a net as one host of a cluster, until Ctrl-C or SIGTERM.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  klaim host queue.klaim --nodes queue --port 5701 --http 8080",
            "  klaim host queue.klaim --nodes worker --join 127.0.0.1:5701",
            "  klaim host queue.klaim --bind 10.0.0.2 --trust-network --join 10.0.0.1:5701"
        })
public final class HostCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Mixin
    private NetOptions options = new NetOptions();

    @Mixin
    private ClusterOptions cluster = new ClusterOptions();

    @Option(
            names = "--refuse-code",
            paramLabel = "a,b",
            arity = "0..1",
            split = ",",
            description = "Refuse code from other nodes, at these nodes or at all.")
    private @Nullable List<String> refusing;

    @Option(names = "--seed", paramLabel = "N", description = "Seed 'choose' and the fault budgets, on the first host.")
    private long seed = ThreadLocalRandom.current().nextLong();

    @Option(names = "--trace", description = "Print each step that takes effect on this host.")
    private boolean trace;

    @Mixin
    private DataOption data = new DataOption();

    @Mixin
    private HttpOptions http = new HttpOptions();

    @Mixin
    private LogOptions log = new LogOptions();

    @Mixin
    OptionSources.ConfigOption config = new OptionSources.ConfigOption();

    public HostCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {
        log.apply();
        NetSpec net = options.load();
        data.warnIfUnused(net, terminal);
        GatewaySettings served = http.settings(terminal).orElse(null);
        Predicate<Loc> acceptsCode =
                refusing == null ? node -> true : ClusterDraft.allBut(net, ClusterOptions.names(refusing));
        ClusterSettings settings = cluster.settings(net);
        try (InterruptHandler ctrlC = InterruptHandler.interruptsThisThread();
                RunningHost host = RunningHost.start(
                        net, new EngineSettings(seed, acceptsCode), settings, data.directory(), null, served)) {
            LiveEngine engine = host.engine();
            engine.watch(new TracePrinter(terminal, options.json(), trace, engine::elapsed));
            engine.watch(new HostListener() {
                @Override
                public void failed(Failure failure) {
                    String node = failure.node() == null ? "" : " (at node " + failure.node() + ")";
                    LoggerFactory.getLogger(HostCommand.class)
                            .error("{}", ErrorReporter.located(failure.place(), failure.message() + node));
                }
            });
            engine.begin();
            announce(host);
            new CountDownLatch(1).await();
        } catch (InterruptedException expected) {
            // That is how a host is told to leave, which it now has.
        } catch (IllegalStateException e) {
            if (!(e.getCause() instanceof InterruptedException)) {
                throw e;
            }
        }
        return ExitStatus.INTERRUPTED;
    }

    private void announce(RunningHost host) {
        String address = host.address().orElseThrow();
        Optional<URI> gateway = host.httpAddress();
        gateway.ifPresent(uri -> http.announce(terminal, uri));
        if (options.json()) {
            terminal.println(JsonStreams.text(json -> {
                json.writeStartObject();
                json.writeStringField("cluster", address);
                json.writeStringField("http", gateway.map(URI::toString).orElse(null));
                json.writeEndObject();
            }));
            return;
        }
        LiveEngine engine = host.engine();
        terminal.println(
                "Serving " + Phrases.nodes(engine.nodesOn(engine.host())) + " at " + address + ", in a cluster of "
                        + Phrases.count(engine.hosts().size(), "host") + ". Add one with --join " + address);
    }
}
