package org.klaim.internal.lang;

import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.zip.CRC32;
import java.util.zip.CRC32C;

/**
 * A checksum of the tokens of a net, by which hosts and saved failures tell whether they have the same one. Two
 * checksums do that without the tens of milliseconds that loading the security providers would add to every start.
 */
final class SourceDigest {
    private final CRC32 first = new CRC32();
    private final CRC32C second = new CRC32C();

    void add(String part) {
        byte[] bytes = part.getBytes(StandardCharsets.UTF_8);
        first.update(bytes);
        second.update(bytes);
        // No UTF-8 text holds this byte, so the parts cannot run into each other.
        first.update(0xff);
        second.update(0xff);
    }

    String finish() {
        return HexFormat.of().toHexDigits(first.getValue() << Integer.SIZE | second.getValue());
    }
}
