package org.klaim.benchmarks.internal.trial;

import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpVersion;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Puts on three members of the system's {@code etcd}, on loopback, through gRPC. Takes the number in flight and a directory; prints the
 * rate. The members end with this JVM.
 */
public final class EtcdBaseline {
    private static final int MEMBERS = 3;
    private static final String LOOPBACK = "127.0.0.1";

    private EtcdBaseline() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        List<Integer> ports = new ArrayList<>();
        for (int i = 0; i < 2 * MEMBERS; i++) {
            ports.add(ServerProcess.freePort());
        }
        String cluster = IntStream.range(0, MEMBERS)
                .mapToObj(i -> "m" + i + "=" + url(ports.get(MEMBERS + i)))
                .collect(Collectors.joining(","));
        List<ServerProcess> members = new ArrayList<>();
        for (int i = 0; i < MEMBERS; i++) {
            String clients = url(ports.get(i));
            String peers = url(ports.get(MEMBERS + i));
            members.add(new ServerProcess(List.of(
                    "etcd",
                    "--name=m" + i,
                    "--data-dir=" + Path.of(arguments[1], "m" + i),
                    "--listen-client-urls=" + clients,
                    "--advertise-client-urls=" + clients,
                    "--listen-peer-urls=" + peers,
                    "--initial-advertise-peer-urls=" + peers,
                    "--initial-cluster=" + cluster)));
        }
        for (ServerProcess member : members) {
            member.awaitLine("serving insecure client requests", "etcd-server");
        }
        HttpClient client = Vertx.vertx()
                .createHttpClient(new HttpClientOptions()
                        .setProtocolVersion(HttpVersion.HTTP_2)
                        .setHttp2ClearTextUpgrade(false));
        LoadGenerator.measure(
                Integer.parseInt(arguments[0]),
                i -> put(client, ports.getFirst(), i).toCompletionStage());
    }

    private static String url(int port) {
        return "http://" + LOOPBACK + ":" + port;
    }

    /** The message has two fields of eight bytes, the key and the value, which spares the benchmarks a gRPC library. */
    private static Future<?> put(HttpClient client, int port, long number) {
        Buffer request = Buffer.buffer()
                .appendByte((byte) 0)
                .appendInt(20)
                .appendBytes(new byte[] {0x0a, 8})
                .appendLong(number % DiskTrial.KEYS)
                .appendBytes(new byte[] {0x12, 8})
                .appendLong(number);
        return client.request(HttpMethod.POST, port, LOOPBACK, "/etcdserverpb.KV/Put")
                .compose(call -> call.putHeader("content-type", "application/grpc")
                        .putHeader("te", "trailers")
                        .send(request)
                        .compose(response ->
                                response.body().expecting(body -> "0".equals(response.getTrailer("grpc-status")))));
    }
}
