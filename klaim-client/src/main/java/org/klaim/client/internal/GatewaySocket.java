package org.klaim.client.internal;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import org.klaim.internal.text.TextEscapes;
import org.klaim.internal.wire.ClientProtocol;
import org.klaim.internal.wire.NetOutline;
import org.klaim.internal.wire.WireDecoder;

/**
 * A socket to one gateway, upgraded from HTTP to the {@link ClientProtocol}. One thread may read while another writes,
 * and any may close it, which ends both. The JDK's HTTP clients cannot upgrade to a protocol of one's own.
 */
final class GatewaySocket implements AutoCloseable {
    private static final int LONGEST_HEAD = 16 << 10;

    private final Socket tcp = new Socket();
    private final URI url;
    private DataInputStream in = new DataInputStream(InputStream.nullInputStream());
    private OutputStream out = OutputStream.nullOutputStream();

    GatewaySocket(URI url) {
        this.url = url;
    }

    URI url() {
        return url;
    }

    /** Connects and upgrades. Throws a {@link SecurityException} if the token is refused. */
    NetOutline connect(ClientSettings settings) throws IOException {
        // Unlike a URI, a URL finds the host in a name with an underscore, as containers have them.
        URL address = url.toURL();
        int port = address.getPort() < 0 ? address.getDefaultPort() : address.getPort();
        tcp.connect(new InetSocketAddress(address.getHost(), port), settings.failureMillis());
        tcp.setTcpNoDelay(true);
        tcp.setSoTimeout(settings.failureMillis());
        Socket socket = address.getProtocol().equals("https") ? secure(settings, address.getHost(), port) : tcp;
        in = new DataInputStream(new BufferedInputStream(socket.getInputStream(), ClientProtocol.FRAME_BYTES));
        out = socket.getOutputStream();
        String request =
                "GET %s%s HTTP/1.1\r\nHost: %s\r\nAuthorization: Bearer %s\r\nConnection: Upgrade\r\nUpgrade: %s\r\n\r\n"
                        .formatted(
                                address.getPath(),
                                ClientProtocol.PATH,
                                address.getAuthority(),
                                settings.token(),
                                ClientProtocol.NAME);
        write(request.getBytes(StandardCharsets.US_ASCII));
        requireUpgrade(readHead().lines().findFirst().orElse(""));
        try {
            return NetOutline.read(read());
        } catch (IllegalArgumentException e) {
            throw new IOException("it does not answer as a Klaim gateway does", e);
        }
    }

    private Socket secure(ClientSettings settings, String host, int port) throws IOException {
        SSLSocketFactory factory =
                settings.tls() != null ? settings.tls() : (SSLSocketFactory) SSLSocketFactory.getDefault();
        SSLSocket socket = (SSLSocket) factory.createSocket(tcp, host, port, true);
        SSLParameters parameters = socket.getSSLParameters();
        parameters.setEndpointIdentificationAlgorithm("HTTPS");
        socket.setSSLParameters(parameters);
        socket.startHandshake();
        return socket;
    }

    private String readHead() throws IOException {
        StringBuilder head = new StringBuilder();
        while (head.length() < LONGEST_HEAD && head.indexOf("\r\n\r\n", Math.max(0, head.length() - 4)) < 0) {
            int next = in.read();
            if (next < 0) {
                throw new EOFException("it closed the connection; check http or https in the URL");
            }
            head.append((char) next);
        }
        return head.toString();
    }

    private void requireUpgrade(String statusLine) throws IOException {
        switch (statusLine.replaceFirst("^HTTP/\\S+ (\\d+).*", "$1")) {
            case "101" -> {}
            case "401" -> throw new SecurityException(url + " refused the token");
            case "426" ->
                throw new IOException(
                        "it does not speak " + ClientProtocol.NAME + ", or a proxy dropped the Upgrade header");
            case "503" -> throw new IOException("its host is not ready");
            default ->
                throw new IOException("it answered '" + TextEscapes.printable(TextEscapes.clipped(statusLine, 80))
                        + "'; check the URL");
        }
    }

    /** The next frame. Throws if the gateway stays silent for the failure timeout. */
    WireDecoder read() throws IOException {
        int length = in.readInt();
        byte[] content = in.readNBytes(Math.max(0, length));
        if (content.length != length) {
            throw new EOFException("the connection ended inside a frame");
        }
        return ClientProtocol.reader(content);
    }

    void write(byte[] bytes) throws IOException {
        out.write(bytes);
    }

    /** Closes the socket below TLS, since TLS would wait for a blocked write. */
    @Override
    public void close() {
        try {
            tcp.close();
        } catch (IOException expected) {
            // It is of no further use either way.
        }
    }
}
