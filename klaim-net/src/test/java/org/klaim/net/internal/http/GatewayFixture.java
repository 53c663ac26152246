package org.klaim.net.internal.http;

import static org.awaitility.Awaitility.await;

import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.klaim.Net;
import org.klaim.net.Host;
import org.klaim.net.Http;

/** A host with a gateway, and a client of it. In bodies, single quotes stand for double ones. */
final class GatewayFixture implements AutoCloseable {
    static final String TOKEN = "open-sesame";
    static final Net TWO_NODES =
            Net.builder().node("a").node("b").link("a", "b").build();
    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    final Host host;
    final URI address;

    record Answer(int status, String type, String body) {
        JsonObject json() {
            return new JsonObject(body);
        }
    }

    GatewayFixture(Host host) {
        this.host = host;
        address = host.httpAddress().orElseThrow();
    }

    static GatewayFixture with(UnaryOperator<Http> settings) {
        return new GatewayFixture(
                Host.builder().http(settings.apply(Http.on(0, TOKEN))).start(TWO_NODES));
    }

    HttpRequest.Builder request(String path) {
        return HttpRequest.newBuilder(URI.create(address + path)).header("Authorization", "Bearer " + TOKEN);
    }

    CompletableFuture<Answer> send(HttpRequest.Builder request) {
        return CLIENT.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString())
                .thenApply(response -> new Answer(
                        response.statusCode(),
                        response.headers().firstValue("Content-Type").orElse(""),
                        response.body()));
    }

    Answer get(String path) {
        return send(request(path)).join();
    }

    CompletableFuture<Answer> begin(String path, String body) {
        return send(request("/v1/" + path).POST(HttpRequest.BodyPublishers.ofString(body.replace('\'', '"'))));
    }

    Answer post(String path, String body) {
        return begin(path, body).join();
    }

    /** The lines of the event stream, once it listens. */
    Stream<String> events() throws IOException, InterruptedException {
        return lines("/v1/events");
    }

    Stream<String> lines(String path) throws IOException, InterruptedException {
        return CLIENT.send(request(path).build(), HttpResponse.BodyHandlers.ofLines())
                .body();
    }

    /** Sends a request on a connection of its own, which the caller can drop or leave unread. */
    Socket raw(String method, String path, String body) throws IOException {
        Socket socket = new Socket(address.getHost(), address.getPort());
        String request =
                "%s %s HTTP/1.1\r\nHost: test\r\nConnection: close\r\nAuthorization: Bearer %s\r\nContent-Length: %d\r\n\r\n%s"
                        .formatted(method, path, TOKEN, body.length(), body.replace('\'', '"'));
        socket.getOutputStream().write(request.getBytes(StandardCharsets.UTF_8));
        return socket;
    }

    void awaitBlocked(int calls) {
        await().pollInterval(Duration.ofMillis(10)).until(() -> host.blocked().size() == calls);
    }

    @Override
    public void close() {
        host.close();
    }
}
