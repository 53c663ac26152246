package org.klaim.internal.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

/**
 * An idempotency key: the name under which a node remembers its answer to a request.
 *
 * @param client whose key it is
 * @param sequence which of the client's requests it is; not negative
 * @param fingerprint a hash of the request, which a repeat must share
 * @param acknowledged the client has the answers to all its lower sequences, and will never repeat one
 */
public record RequestKey(long client, long sequence, long fingerprint, long acknowledged) {
    /** The key for a user's own text, which is acknowledged by nothing but time. */
    public static RequestKey of(String key, String request) {
        ByteBuffer name = sha256(key);
        return new RequestKey(
                name.getLong(), name.getLong() & Long.MAX_VALUE, sha256(request).getLong(), 0);
    }

    private static ByteBuffer sha256(String text) {
        try {
            return ByteBuffer.wrap(MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8)));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JVM has SHA-256", e);
        }
    }
}
