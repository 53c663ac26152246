package org.klaim.net.internal.bus;

import static java.util.Objects.requireNonNull;

import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.eventbus.EventBusOptions;
import io.vertx.core.http.ClientAuth;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.text.TextEscapes;
import org.klaim.internal.wire.MalformedFrameException;
import org.klaim.internal.wire.WireCodec;
import org.klaim.internal.wire.WireDecoder;
import org.klaim.internal.wire.WireEncoder;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A host's end of the bus, on a clustered Vert.x of its own. Thread-safe.
 *
 * <p>Each host has one consumer. A frame holds the version, the sender's address, and then messages, which mean nothing
 * here. Its first two parts stay as they are in every version, so that hosts can tell each other that they differ.
 */
public final class Bus implements AutoCloseable {
    static final String SERVICE = "klaim@";
    static final int WHOLE = 0;
    static final int SLICE = 1;

    private static final Logger LOG = LoggerFactory.getLogger(Bus.class);
    private static final long PING_MILLIS = 1_000;
    private static final long IDLE_MILLIS = 60_000;

    /** Reads one message, on the bus's event loop. It throws an {@link IllegalArgumentException} at nonsense. */
    public interface Reader {
        void read(HostAddress from, WireDecoder message);
    }

    final ConnectionProbe probe;
    final long failureTimeout;
    volatile boolean isClosing;

    private final int mostBytes;
    private final Vertx vertx;
    private final Context context;
    private final BusClusterManager clusterManager;
    private final HostAddress address;
    private final byte[] signature;
    private final Map<HostAddress, PeerConnection> connections = new ConcurrentHashMap<>();
    private final AtomicLong dropped = new AtomicLong();

    /**
     * Starts to listen. It blocks.
     *
     * @param tupleBytes the net's limit, from which that on frames follows
     * @throws IllegalArgumentException if the address, the port or a certificate cannot be used
     */
    @SuppressWarnings("this-escape") // A guard uses only the counter.
    public Bus(NetworkSettings network, VertxOptions options, int tupleBytes) {
        // Text may take three bytes for each that the limit counts, and a full frame takes one more packet.
        mostBytes = (int) Math.min(Integer.MAX_VALUE - Long.BYTES, 4L * tupleBytes + (4 << 20));
        BusNioTransport sockets = new BusNioTransport(network.bind(), () -> new FrameGuard(mostBytes, this::drop));
        Supplier<HostAddress> self = () -> new HostAddress(network.advertised().getHostAddress(), sockets.port());
        clusterManager = new BusClusterManager(self);
        options.setEventBusOptions(busOptions(network));
        try {
            vertx = await(Vertx.builder()
                    .with(options)
                    .withTransport(sockets.asTransport())
                    .withClusterManager(clusterManager)
                    .buildClustered());
        } catch (CompletionException e) {
            throw new IllegalArgumentException(
                    "cannot listen on " + new HostAddress(network.bind().getHostAddress(), network.port()) + ": "
                            + requireNonNull(e.getCause()).getMessage(),
                    e.getCause());
        }
        context = clusterManager.context();
        context.exceptionHandler(error -> {
            if (!isEchoOfAFailedWrite(error)) {
                Objects.requireNonNullElse(vertx.exceptionHandler(), other -> LOG.error("unhandled error", other))
                        .handle(error);
            }
        });
        address = self.get();
        signature = address.toString().getBytes(StandardCharsets.US_ASCII);
        failureTimeout = Nanos.of(network.failureTimeout());
        probe = new ConnectionProbe(vertx, network);
    }

    /** When a write fails, Vert.x 5.2 says so through its future, and then throws this as well. */
    private static boolean isEchoOfAFailedWrite(Throwable error) {
        return error instanceof IllegalStateException && "Promise already completed".equals(error.getMessage());
    }

    private static EventBusOptions busOptions(NetworkSettings network) {
        EventBusOptions options = new EventBusOptions()
                .setHost(network.bind().getHostAddress())
                .setPort(network.port())
                .setTrustAll(false)
                .setConnectTimeout((int) network.failureTimeout().toMillis())
                .setClusterPingInterval(PING_MILLIS)
                .setClusterPingReplyInterval(network.failureTimeout().toMillis());
        if (network.tls() != null) {
            network.tls().configure(options.setClientAuth(ClientAuth.REQUIRED));
        }
        return options;
    }

    public Vertx vertx() {
        return vertx;
    }

    /** That of the event loop which reads and writes the connections. */
    public Context context() {
        return context;
    }

    /** The name of this host, under which others reach it. */
    public HostAddress address() {
        return address;
    }

    /** Hands all messages from now on to the reader. It blocks. */
    public void listen(Reader reader) {
        Promise<Void> listening = Promise.promise();
        run(() -> {
            vertx.setPeriodic(
                    IDLE_MILLIS,
                    id -> connections
                            .values()
                            .removeIf(connection -> connection.isUnusedFor(Nanos.ofMillis(IDLE_MILLIS))));
            vertx.eventBus()
                    .consumer(SERVICE + address, message -> receive(message.body(), reader))
                    .completion()
                    .onComplete(listening);
        });
        await(listening.future());
    }

    /** Sends a message, which is written later on the bus's event loop, or loses it. Never blocks. */
    public void send(HostAddress to, Consumer<WireEncoder> message) {
        connection(to).send(message, false);
    }

    /** As {@link #send}, for a small message that overtakes the others. Such messages keep their order. */
    public void sendFirst(HostAddress to, Consumer<WireEncoder> message) {
        connection(to).send(message, true);
    }

    /** Whether messages to an address are waiting for the network, or have been just now. */
    public boolean isBackedUp(HostAddress to) {
        return connection(to).isBackedUp();
    }

    /** What is known to keep messages from an address. */
    public Optional<ConnectionProblem> problem(HostAddress address) {
        return Optional.ofNullable(connections.get(address)).map(PeerConnection::problem);
    }

    /** Tells the cluster manager which hosts are there. */
    public void setPresent(Set<HostAddress> hosts) {
        clusterManager.setNodes(hosts.stream().map(HostAddress::toString).collect(Collectors.toSet()));
    }

    /** How many malformed or oversized frames have come. */
    public long dropped() {
        return dropped.get();
    }

    /** Runs a task on the bus's event loop, unless that has ended. */
    public void run(Runnable task) {
        try {
            context.runOnContext(unused -> task.run());
        } catch (RejectedExecutionException expected) {
            // The host has closed.
        }
    }

    /** Opens no more connections, which a Vert.x that is closing would trip over. */
    public void stopConnecting() {
        isClosing = true;
    }

    /** Closes its Vert.x, and waits for that. */
    @Override
    public void close() {
        await(vertx.close().otherwiseEmpty());
    }

    WireEncoder frame() {
        WireEncoder frame = WireCodec.frame();
        frame.bytes(signature);
        return frame;
    }

    private PeerConnection connection(HostAddress to) {
        PeerConnection connection = connections.get(to);
        return connection != null
                ? connection
                : connections.computeIfAbsent(to, unused -> new PeerConnection(this, to));
    }

    private void receive(@Nullable Object body, Reader reader) {
        byte[] frame = body instanceof Buffer buffer ? buffer.getBytes() : new byte[0];
        try {
            if (frame.length > 0 && frame[0] != WireCodec.VERSION) {
                receiveForeign(frame);
                return;
            }
            WireCodec.read(frame, in -> {
                HostAddress from = HostAddress.parse(new String(in.bytes(), StandardCharsets.US_ASCII));
                PeerConnection back = connections.get(from);
                if (back != null) {
                    back.clearProblem();
                }
                while (in.hasMore()) {
                    readMessage(from, in, reader);
                }
                return from;
            });
        } catch (IllegalArgumentException malformed) {
            drop(String.valueOf(malformed.getMessage()));
        }
    }

    private void readMessage(HostAddress from, WireDecoder in, Reader reader) {
        int kind = in.tag();
        if (kind != WHOLE && kind != SLICE) {
            throw new MalformedFrameException("there is no part of a frame with the tag " + kind);
        }
        byte[] joined = kind == SLICE ? connection(from).incoming.add(in, mostBytes) : null;
        if (kind == WHOLE || joined != null) {
            reader.read(from, joined == null ? in : new WireDecoder(joined));
        }
    }

    /** Answers messages in another version with a frame that has none, which tells ours and calls for no answer. */
    private void receiveForeign(byte[] frame) {
        int length = frame.length < 2 ? 0 : Math.clamp(frame[1], 0, frame.length - 2);
        PeerConnection connection = connection(
                HostAddress.parse(length == 0 ? "" : new String(frame, 2, length, StandardCharsets.US_ASCII)));
        String difference = "it speaks version " + Byte.toUnsignedInt(frame[0])
                + " of the protocol, and this host version " + WireCodec.VERSION;
        connection.report(new ConnectionProblem(ConnectionProblem.Kind.INCOMPATIBLE, difference));
        if (frame.length > 3 + length) {
            drop(difference);
            connection.send(nothing -> {}, false);
        }
    }

    private void drop(String why) {
        long count = dropped.incrementAndGet();
        if (Long.bitCount(count) == 1) {
            LOG.warn("dropped a frame ({} so far): {}", count, TextEscapes.printable(TextEscapes.clipped(why, 200)));
        }
    }

    private static <T> T await(Future<T> future) {
        return future.toCompletionStage().toCompletableFuture().join();
    }
}
