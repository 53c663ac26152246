package org.klaim.client.internal;

import java.net.URI;
import java.util.Arrays;
import java.util.List;
import org.klaim.internal.text.TextEscapes;

/** Reads the addresses of gateways as people write them: with or without a scheme, or pasted from the dashboard. */
public final class GatewayUrls {
    public static final String EXAMPLE = "http://127.0.0.1:8080";

    private GatewayUrls() {}

    /** URLs that are separated by commas or spaces. */
    public static List<URI> parse(String text) {
        return Arrays.stream(text.strip().split("[,\\s]+"))
                .map(GatewayUrls::one)
                .toList();
    }

    /** A URL with a scheme, and without a final slash. */
    public static URI one(String given) {
        // The token in the fragment of a dashboard's address must not reach a message.
        String base = (given.contains("://") ? given : "http://" + given).replaceFirst("/*(#.*)?$", "");
        if (!base.matches("(?i)https?://([\\w.-]+|\\[[\\p{XDigit}:.]+])(:\\d{1,5})?(/[\\w./~%-]*)?")) {
            throw new IllegalArgumentException(
                    "'" + TextEscapes.printable(base) + "' is not the URL of a gateway, such as " + EXAMPLE);
        }
        return URI.create(base);
    }
}
