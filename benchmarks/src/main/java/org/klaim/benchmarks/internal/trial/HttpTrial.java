package org.klaim.benchmarks.internal.trial;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.time.Duration;

/**
 * Prints the rate of {@code out} over HTTP, or of Redis's {@code RPUSH}. Takes {@code klaim} or {@code redis}, and a number
 * of connections. Both get the same client: one thread that sends fixed bytes, one request at a time on each connection.
 */
public final class HttpTrial {
    private static final Duration WARM_UP = Duration.ofSeconds(20);
    private static final String TUPLE = "[\"job\",7]";

    private final ByteBuffer request;
    private final ByteBuffer success;
    private final ByteBuffer answer = ByteBuffer.allocateDirect(1 << 10);

    /** @param success how a good answer begins */
    private HttpTrial(String request, String success) {
        this.request = ByteBuffer.allocateDirect(request.length()).put(request.getBytes(US_ASCII));
        this.success = US_ASCII.encode(success);
    }

    public static void main(String[] arguments) throws IOException, InterruptedException {
        int connections = Integer.parseInt(arguments[1]);
        if (arguments[0].equals("redis")) {
            try (RedisServer redis = RedisServer.start()) {
                String push = "*3\r\n$5\r\nRPUSH\r\n$5\r\nqueue\r\n$%d\r\n%s\r\n".formatted(TUPLE.length(), TUPLE);
                new HttpTrial(push, ":").measure(redis.port(), connections);
            }
            return;
        }
        try (PeerJvm host = new PeerJvm(GatewayPeer.class)) {
            String body = "{\"tuple\":" + TUPLE + "}";
            String post = String.join(
                    "\r\n",
                    "POST /v1/nodes/queue/out HTTP/1.1",
                    "Host: localhost",
                    "Authorization: Bearer " + GatewayPeer.TOKEN,
                    "Content-Type: application/json",
                    "Content-Length: " + body.length(),
                    "",
                    body);
            new HttpTrial(post, "HTTP/1.1 204")
                    .measure(URI.create(host.greeting()).getPort(), connections);
        }
    }

    private void measure(int port, int connections) throws IOException, InterruptedException {
        Selector selector = Selector.open();
        for (int i = 0; i < connections; i++) {
            SocketChannel channel = SocketChannel.open(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
            channel.setOption(StandardSocketOptions.TCP_NODELAY, true).configureBlocking(false);
            channel.register(selector, SelectionKey.OP_READ);
            channel.write(request.clear());
        }
        System.out.println(Throughput.ofThreads(WARM_UP, 1, () -> () -> exchange(selector)));
    }

    /** Answers the connections that are ready with a new request, and gives their number. */
    private int exchange(Selector selector) throws IOException {
        int ready = selector.select();
        for (SelectionKey key : selector.selectedKeys()) {
            SocketChannel channel = (SocketChannel) key.channel();
            // Either server writes so short an answer in one piece.
            channel.read(answer.clear());
            if (answer.flip().mismatch(success) != success.remaining()) {
                throw new IOException("the server answered: " + US_ASCII.decode(answer));
            }
            channel.write(request.clear());
        }
        selector.selectedKeys().clear();
        return ready;
    }
}
