package org.klaim.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.klaim.net.Hosts.patiently;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.klaim.Net;
import org.klaim.internal.wire.WireCodec;
import org.klaim.net.internal.bus.HostAddress;

class ClusterSecurityTest {
    private static final Net NET = Net.builder().node("a").node("b").linkAll().build();
    private static final int BYTES = 11;

    @TempDir
    Path folder;

    @Test
    void anotherAddressThanLoopbackNeedsTlsOrTrust() {
        assertThatThrownBy(() -> Host.builder().bind("0.0.0.0").start(NET))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContainingAll("mutual TLS", "trustNetwork");
    }

    @Test
    void byDefaultEverySocketIsOnLoopback() throws Exception {
        assumeTrue(Files.exists(Path.of("/proc/self/net/tcp")), "sockets are listed through /proc");
        Set<String> before = sockets().keySet();
        try (Hosts hosts = new Hosts(NET)) {
            hosts.add(hosts.builder().nodes("a").http(Http.on(0, "secret")));
            hosts.add("b").space("b").at("a").out("hello");

            Map<String, String> opened = sockets();
            opened.keySet().removeAll(before);
            assertThat(opened.values()).allMatch(socket -> socket.matches("\\w+ (0{16}FFFF0000)?0100007F:.*"));
            assertThat(opened.values())
                    .as("one a host, HTTP, and Hazelcast's once they have started")
                    .filteredOn(socket -> socket.endsWith(" 0A"))
                    .hasSizeBetween(3, 5);
        }
    }

    /** The protocol, local address and state of this JVM's Internet sockets, by inode. */
    private static Map<String, String> sockets() throws IOException {
        Set<String> own = new HashSet<>();
        try (Stream<Path> files = Files.list(Path.of("/proc/self/fd"))) {
            for (Path file : files.toList()) {
                try {
                    own.add(Files.readSymbolicLink(file).toString());
                } catch (IOException expected) {
                    // It has been closed meanwhile.
                }
            }
        }
        Map<String, String> sockets = new HashMap<>();
        for (String protocol : List.of("tcp", "tcp6", "udp", "udp6")) {
            Path table = Path.of("/proc/self/net", protocol);
            for (String line : Files.exists(table) ? Files.readAllLines(table) : List.<String>of()) {
                String[] columns = line.strip().split("\\s+", -1);
                if (own.contains("socket:[" + columns[9] + "]")) {
                    sockets.put(columns[9], protocol + " " + columns[1] + " " + columns[3]);
                }
            }
        }
        return sockets;
    }

    @Test
    void onlyHostsThatTrustEachOthersCertificatesJoin() throws Exception {
        Path good = certificate("good");
        Path wrong = certificate("wrong");
        try (Hosts hosts = new Hosts(NET)) {
            Host first = hosts.add(hosts.builder().nodes("a").tls(good, good, good));

            assertThatThrownBy(() -> hosts.add(hosts.builder().tls(wrong, wrong, good)))
                    .as("a certificate that the cluster does not trust")
                    .hasMessageContainingAll("cannot join", "certificate");
            assertThatThrownBy(() -> hosts.add(hosts.builder().tls(good, good, wrong)))
                    .as("a cluster whose certificate is not trusted")
                    .hasMessageContainingAll("cannot join", "certificate was refused");
            hosts.add(hosts.builder().nodes("b").tls(good, good, good))
                    .space("b")
                    .at("a")
                    .out("secret");

            assertThat(first.space("a").inp("secret")).isPresent();
            assertThat(first.hosts()).hasSize(2);
        }
    }

    /** A PEM file with a key and its self-signed certificate. */
    private Path certificate(String name) throws Exception {
        Path store = folder.resolve(name + ".p12");
        List<String> command = new ArrayList<>(List.of(
                System.getProperty("java.home") + "/bin/keytool",
                "-J-XX:TieredStopAtLevel=1",
                "-keystore",
                store.toString()));
        command.addAll(
                List.of(("-genkeypair -keyalg EC -groupname secp256r1 -alias host -storepass secret -dname CN=" + name)
                        .split(" ", -1)));
        assertThat(new ProcessBuilder(command).start().waitFor()).isZero();
        KeyStore keys = KeyStore.getInstance(store.toFile(), "secret".toCharArray());
        return Files.writeString(
                folder.resolve(name + ".pem"),
                pem("PRIVATE KEY", keys.getKey("host", "secret".toCharArray()).getEncoded())
                        + pem("CERTIFICATE", keys.getCertificate("host").getEncoded()));
    }

    private static String pem(String label, byte[] content) {
        return "-----BEGIN %s-----\n%s\n-----END %1$s-----\n"
                .formatted(label, Base64.getMimeEncoder().encodeToString(content));
    }

    @Test
    void malformedAndOversizedFramesAreDroppedAndCounted() throws Exception {
        MeterRegistry meters = new SimpleMeterRegistry();
        try (Hosts hosts = new Hosts(NET)) {
            Host host = hosts.add(hosts.builder().nodes("a").metrics(meters));
            String to = "klaim@" + host.address().orElseThrow();
            byte[] lying = frame(to, new byte[4]);
            ByteBuffer.wrap(lying).putInt(lying.length - 8, Integer.MAX_VALUE);
            List<byte[]> bad = List.of(
                    "GET / HTTP/1.1\r\n\r\n".getBytes(StandardCharsets.US_ASCII),
                    ByteBuffer.allocate(5)
                            .putInt(Integer.MAX_VALUE)
                            .put((byte) 2)
                            .array(),
                    lying,
                    frame(to, new byte[] {WireCodec.VERSION, 99}),
                    frame(to, letter(WireCodec.VERSION, "127.0.0.1:1", 77)));

            for (int sent = 1; sent <= bad.size(); sent++) {
                try (Socket socket = connect(host.address().orElseThrow())) {
                    socket.getOutputStream().write(bad.get(sent - 1));
                    double expected = sent;
                    patiently()
                            .until(() -> meters.get("klaim.frames.dropped")
                                            .functionCounter()
                                            .count()
                                    == expected);
                }
            }
            hosts.add("b").space("b").at("a").out("still serving");
        }
    }

    @Test
    void aHostOfAnotherVersionIsRefused() throws Exception {
        try (ServerSocket future = new ServerSocket(0, 5, InetAddress.getLoopbackAddress())) {
            String address = "127.0.0.1:" + future.getLocalPort();
            Thread.startVirtualThread(() -> answerInAnotherVersion(future, address));

            assertThatThrownBy(() -> Host.builder().join(address).start(NET))
                    .isInstanceOf(IllegalArgumentException.class)
                    .hasMessageContaining("speaks version " + (WireCodec.VERSION + 1));
        }
    }

    /** Answers the knock, and then the first frame. */
    private static void answerInAnotherVersion(ServerSocket server, String address) {
        try (Socket knock = server.accept()) {
            DataInputStream ping = new DataInputStream(knock.getInputStream());
            ping.skipNBytes(ping.readInt());
            knock.getOutputStream().write(1);
            try (Socket line = server.accept()) {
                DataInputStream in = new DataInputStream(line.getInputStream());
                in.skipNBytes(4 + 3);
                in.skipNBytes(in.readInt() + 4);
                String sender = new String(in.readNBytes(in.readInt()), StandardCharsets.US_ASCII);
                try (Socket back = connect(sender)) {
                    back.getOutputStream().write(frame("klaim@" + sender, letter(WireCodec.VERSION + 1, address)));
                    in.transferTo(OutputStream.nullOutputStream());
                }
            }
        } catch (IOException expected) {
            // The refused host has gone.
        }
    }

    private static Socket connect(String address) throws IOException {
        return new Socket(
                InetAddress.getLoopbackAddress(), HostAddress.parse(address).port());
    }

    private static byte[] letter(int version, String from, int... content) {
        ByteBuffer body = ByteBuffer.allocate(2 + from.length() + content.length);
        body.put((byte) version).put((byte) from.length()).put(from.getBytes(StandardCharsets.US_ASCII));
        Arrays.stream(content).forEach(one -> body.put((byte) one));
        return body.array();
    }

    /** A frame as the bus writes it. */
    private static byte[] frame(String to, byte[] body) {
        ByteBuffer frame = ByteBuffer.allocate(27 + to.length() + body.length);
        frame.putInt(frame.capacity() - 4).put(new byte[] {2, BYTES, 0});
        frame.putInt(to.length()).put(to.getBytes(StandardCharsets.US_ASCII));
        return frame.putInt(0).putInt(0).putInt(4).putInt(body.length).put(body).array();
    }
}
