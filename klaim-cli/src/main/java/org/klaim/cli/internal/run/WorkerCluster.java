package org.klaim.cli.internal.run;

import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.Stream;
import org.klaim.cli.internal.console.Phrases;
import org.klaim.internal.fabric.Fabric;
import org.klaim.internal.model.Attributes;
import org.klaim.internal.model.Failure;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.node.NodeCounters;
import org.klaim.internal.property.ChangeLog;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TupleValue;
import org.klaim.internal.wire.WireCodec;
import org.klaim.internal.wire.WireDecoder;
import org.klaim.net.internal.live.outcome.FinalState;
import org.klaim.net.internal.live.outcome.RunningNet;

/**
 * A net that is spread over {@link WorkerMain} JVMs on this machine. The parent is no host: it only watches. Not thread-safe.
 *
 * <p>If a worker dies, the run goes on as the cluster does, with that host's nodes down or taken over, and ends with an
 * error.
 */
final class WorkerCluster implements RunningNet, AutoCloseable {
    private static final Duration FOR_AN_IDLE_CHECK = Duration.ofSeconds(1);
    private static final Duration FOR_THE_LAST_STATE = Duration.ofMinutes(1);
    private static final long TO_NOTICE_A_DEATH = Nanos.of(Duration.ofSeconds(20));

    private final NetSpec net;
    private final WorkerOutputMerger merger;
    private final WorkerReplyCodec reports;
    private final Fabric fabric;
    private final List<WorkerProcess> all = new ArrayList<>();
    private final List<WorkerProcess> living = new ArrayList<>();
    private final List<Failure> deaths = new ArrayList<>();
    private NodeCounters counts = NodeCounters.ZERO;
    private long diedAt;

    private record Joined(String address, String gateway) {}

    WorkerCluster(NetSpec net, WorkerOutputMerger merger) {
        this.net = net;
        this.merger = merger;
        reports = new WorkerReplyCodec(new WireCodec(net));
        fabric = new Fabric(net);
    }

    /**
     * Starts the workers, and lets their nodes run once all have joined.
     *
     * @param arguments those of every worker
     * @param http those of the first, which has the gateway if there is one
     * @return the address of that gateway
     */
    Optional<URI> start(int hosts, List<String> arguments, List<String> http, Map<String, String> environment)
            throws IOException, InterruptedException {
        for (int position = 0; position < hosts; position++) {
            List<String> own = new ArrayList<>(List.of("--hosts=" + hosts, "--position=" + position));
            own.addAll(position == 0 ? http : List.of());
            own.addAll(arguments);
            all.add(new WorkerProcess(own, environment, hosts, reports.wire(), merger));
        }
        living.addAll(all);
        Joined first = join(all.subList(0, 1), "").getFirst();
        join(all.subList(1, hosts), first.address());
        ask(WorkerMessage.BEGIN, WireDecoder::flag, FOR_THE_LAST_STATE);
        return Optional.of(first.gateway()).filter(uri -> !uri.isEmpty()).map(URI::create);
    }

    private List<Joined> join(List<WorkerProcess> workers, String address) throws InterruptedException {
        List<CompletableFuture<Joined>> answers = workers.stream()
                .map(worker -> worker.ask(
                        WorkerMessage.JOIN, out -> out.text(address), in -> new Joined(in.text(), in.text())))
                .toList();
        List<Joined> joined = new ArrayList<>();
        for (int i = 0; i < workers.size(); i++) {
            try {
                joined.add(answers.get(i).get());
            } catch (ExecutionException e) {
                throw new IllegalArgumentException(
                        "host " + (all.indexOf(workers.get(i)) + 1) + " could not start (exit status "
                                + workers.get(i).status() + ")",
                        e);
            }
        }
        return joined;
    }

    @Override
    public NetSpec net() {
        return net;
    }

    /** As it was at the {@link #halt}. */
    @Override
    public Fabric fabric() {
        return fabric;
    }

    @Override
    public IdleCheck checkIdle() {
        List<WorkerReplyCodec.Beat> beats = ask(WorkerMessage.CHECK_IDLE, reports::beat, FOR_AN_IDLE_CHECK);
        boolean agreed = beats.stream().allMatch(beat -> beat.hosts() == living.size());
        boolean isBeyondRepair =
                living.isEmpty() || (!agreed && !deaths.isEmpty() && System.nanoTime() - diedAt > TO_NOTICE_A_DEATH);
        if (beats.size() == living.size()) {
            counts = beats.stream().map(WorkerReplyCodec.Beat::counts).reduce(NodeCounters.ZERO, NodeCounters::plus);
        }
        return new IdleCheck(
                agreed
                        && !beats.isEmpty()
                        && beats.size() == living.size()
                        && beats.stream().allMatch(beat -> beat.check().idle()),
                beats.stream().mapToLong(beat -> beat.check().activity()).sum(),
                isBeyondRepair || beats.stream().anyMatch(beat -> beat.check().hasTooManyErrors()));
    }

    /** As they were at the last {@link #checkIdle}. */
    @Override
    public NodeCounters counts() {
        return counts;
    }

    @Override
    public boolean spendBudget() {
        int asked = living.size();
        List<Boolean> spent = ask(WorkerMessage.SPEND, WireDecoder::flag, FOR_AN_IDLE_CHECK);
        return spent.size() < asked || spent.contains(true);
    }

    @Override
    public FinalState halt() {
        List<WorkerReplyCodec.Last> lasts = ask(WorkerMessage.HALT, reports::last, FOR_THE_LAST_STATE);
        merger.releaseBefore(Long.MAX_VALUE);
        lasts.stream().findFirst().ifPresent(last -> fabric.restore(last.fabric()));
        List<FinalState> parts =
                lasts.stream().map(WorkerReplyCodec.Last::snapshot).toList();
        Map<Loc, List<TupleValue>> spaces = new TreeMap<>();
        living.stream().filter(worker -> !worker.isBusy()).forEach(worker -> spaces.putAll(worker.spaces));
        Map<Loc, Attributes> attributes = new TreeMap<>();
        parts.forEach(part -> attributes.putAll(part.attributes()));
        return new FinalState(
                spaces,
                attributes,
                parts.stream()
                        .flatMap(part -> part.blocked().stream())
                        .sorted(Comparator.comparingInt(
                                blocked -> blocked.node().node()))
                        .limit(FinalState.MOST_BLOCKED)
                        .toList(),
                parts.stream().mapToLong(FinalState::blockedCount).sum(),
                parts.stream().map(FinalState::counts).reduce(NodeCounters.ZERO, NodeCounters::plus),
                Stream.concat(deaths.stream(), parts.stream().flatMap(part -> part.failures().stream()))
                        .toList(),
                parts.stream()
                        .map(FinalState::struck)
                        .max(Comparator.comparingInt(List::size))
                        .orElse(List.of()),
                parts.size() < all.size()
                        ? ChangeLog.NONE
                        : ChangeLog.merge(
                                parts.stream().map(FinalState::changes).toList()));
    }

    /** The answers that come in time. A worker that is slow to answer gets no more checks meanwhile. */
    private <T> List<T> ask(WorkerMessage question, Function<WireDecoder, T> reading, Duration patience) {
        long asked = WorkerMessage.now();
        List<CompletableFuture<Optional<T>>> futures = living.stream()
                .filter(worker -> question == WorkerMessage.HALT || !worker.isBusy())
                .map(worker -> worker.ask(question, out -> {}, reading)
                        .thenApply(Optional::of)
                        .exceptionally(death -> Optional.empty())
                        .completeOnTimeout(Optional.empty(), patience.toNanos(), TimeUnit.NANOSECONDS))
                .toList();
        List<T> answers = new ArrayList<>();
        futures.forEach(future -> future.join().ifPresent(answers::add));
        merger.releaseBefore(asked);
        List.copyOf(living).stream().filter(WorkerProcess::hasEnded).forEach(this::mourn);
        return answers;
    }

    private void mourn(WorkerProcess worker) {
        living.remove(worker);
        diedAt = System.nanoTime();
        int position = all.indexOf(worker);
        Failure death = new Failure(
                null,
                SourcePosition.of("host " + (position + 1)),
                "its JVM died with exit status " + worker.status() + "; it had started "
                        + Phrases.nodes(WorkerMain.share(net, position, all.size())),
                null);
        deaths.add(death);
        merger.complain(death.toString());
    }

    /** Ends all workers, and waits for that. */
    @Override
    public void close() {
        merger.close();
        all.forEach(WorkerProcess::kill);
        all.forEach(WorkerProcess::status);
    }
}
