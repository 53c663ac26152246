package org.klaim.cli.internal.run;

import static java.util.Objects.requireNonNull;

import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.klaim.cli.internal.console.ExitStatus;
import org.klaim.cli.internal.console.Terminal;
import org.klaim.cli.internal.options.HttpOptions;
import org.klaim.cli.internal.options.NetOptions;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TupleValue;
import org.klaim.internal.wire.WireCodec;
import org.klaim.internal.wire.WireDecoder;
import org.klaim.internal.wire.WireEncoder;
import org.klaim.net.internal.cluster.ClusterDraft;
import org.klaim.net.internal.hosting.RunningHost;
import org.klaim.net.internal.live.EngineSettings;
import org.klaim.net.internal.live.LiveEngine;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * One JVM of {@code klaim run --hosts}. It does what the {@link WorkerCluster} says on its standard input, and halts when that
 * ends, which the operating system sees to however the parent dies.
 */
public final class WorkerMain {
    /** The system property that makes the command's main class run a worker. */
    public static final String PROPERTY = "klaim.worker";

    /** All are on one machine, where a death shows at once and silence only means that the machine is busy. */
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private static final int PIECE_BYTES = 256 << 10;
    private static final long GRACE_SECONDS = 10;

    private final Terminal terminal;
    private final FirstErrorPrinter firstError;

    @Mixin
    private NetOptions options = new NetOptions();

    @Mixin
    private DataOption data = new DataOption();

    @Mixin
    private HttpOptions http = new HttpOptions();

    @Option(names = "--seed")
    long seed;

    @Option(names = "--trace")
    boolean trace;

    @Option(names = "--hosts")
    int hosts;

    @Option(names = "--position")
    int position;

    private @Nullable LiveEngine engine;

    private WorkerMain(Terminal terminal) {
        this.terminal = terminal;
        firstError = new FirstErrorPrinter(terminal);
    }

    /** Never returns, but by throwing. */
    public static void run(Terminal terminal, String[] args) throws InterruptedException {
        // Ctrl-C reaches the whole group, and the parent still wants the last state.
        Runtime.getRuntime()
                .addShutdownHook(new Thread(() -> LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(GRACE_SECONDS))));
        BlockingQueue<String> orders = new LinkedBlockingQueue<>();
        Thread.ofPlatform().name("klaim-orders").start(() -> {
            try {
                new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8))
                        .lines()
                        .forEach(orders::add);
            } finally {
                Runtime.getRuntime().halt(ExitStatus.OK);
            }
        });
        WorkerMain worker = new WorkerMain(terminal);
        new CommandLine(worker).setExpandAtFiles(false).parseArgs(args);
        NetSpec net = worker.options.load();
        WorkerReplyCodec reports = new WorkerReplyCodec(new WireCodec(net));
        while (true) {
            WorkerMessage.read(orders.take(), (order, in) -> worker.obey(net, reports, order, in));
        }
    }

    /** The nodes of the worker at a position: they are dealt like cards. */
    static List<Loc> share(NetSpec net, int position, int hosts) {
        return net.localities().stream()
                .filter(node -> node.node() % hosts == position)
                .toList();
    }

    private void obey(NetSpec net, WorkerReplyCodec reports, WorkerMessage order, WireDecoder in) {
        if (order == WorkerMessage.JOIN) {
            join(net, in.text());
            return;
        }
        LiveEngine running = requireNonNull(engine);
        send(
                WorkerMessage.ANSWER,
                switch (order) {
                    case BEGIN -> {
                        running.begin();
                        yield out -> out.flag(true);
                    }
                    case CHECK_IDLE -> {
                        WorkerReplyCodec.Beat beat = new WorkerReplyCodec.Beat(
                                running.checkIdle(), running.hosts().size(), running.counts());
                        yield out -> reports.beat(out, beat);
                    }
                    case SPEND -> {
                        boolean spent = running.spendBudget();
                        yield out -> out.flag(spent);
                    }
                    case HALT -> {
                        firstError.finish();
                        WorkerReplyCodec.Last last = new WorkerReplyCodec.Last(
                                running.halt(), running.fabric().state());
                        last.snapshot().spaces().forEach((where, tuples) -> sendTuples(reports.wire(), where, tuples));
                        yield out -> reports.last(out, last);
                    }
                    default -> throw new IllegalStateException(order + " is no order");
                });
    }

    private void join(NetSpec net, String first) {
        ClusterDraft draft = new ClusterDraft();
        draft.join(first.isEmpty() ? List.of() : List.of(first));
        draft.nodes(share(net, position, hosts).stream().map(Loc::toString).toList());
        draft.failureTimeout(PATIENCE);
        RunningHost host = RunningHost.start(
                net,
                new EngineSettings(seed, node -> true),
                draft.finish(net),
                data.directoryOfHost(position),
                null,
                http.settings(terminal).orElse(null));
        LiveEngine started = host.engine();
        engine = started;
        // Every host hears of every fault, and the most senior tells.
        BooleanSupplier isSenior =
                () -> started.hosts().keySet().stream().limit(1).anyMatch(one -> one == started.host());
        started.watch(firstError);
        started.watch(new TracePrinter(this::say, trace, isSenior, started::elapsed));
        send(WorkerMessage.ANSWER, out -> {
            out.text(host.address().orElseThrow());
            out.text(host.httpAddress().map(URI::toString).orElse(""));
        });
    }

    private void say(String text) {
        send(WorkerMessage.SAID, out -> {
            out.number(WorkerMessage.now());
            out.text(text);
        });
    }

    private void sendTuples(WireCodec wire, Loc where, List<TupleValue> tuples) {
        Iterator<TupleValue> rest = tuples.iterator();
        do {
            send(WorkerMessage.TUPLES, out -> {
                wire.loc(out, where);
                while (rest.hasNext() && out.size() < PIECE_BYTES) {
                    wire.tupleValue(out, rest.next());
                }
            });
        } while (rest.hasNext());
    }

    private synchronized void send(WorkerMessage memo, Consumer<WireEncoder> content) {
        terminal.println(memo.line(content));
    }
}
