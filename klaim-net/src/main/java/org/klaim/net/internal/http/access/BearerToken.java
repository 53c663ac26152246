package org.klaim.net.internal.http.access;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** A bearer token, kept as its digest, so that no log can show it and no comparison's duration can reveal it. */
public final class BearerToken {
    private static final String SCHEME = "Bearer ";

    /** To look one up takes longer than to use it. */
    private static final ThreadLocal<MessageDigest> SHA_256 = ThreadLocal.withInitial(BearerToken::sha256);

    private final byte[] digest;
    private final int hash;

    private BearerToken(String secret) {
        digest = SHA_256.get().digest(secret.getBytes(StandardCharsets.UTF_8));
        hash = Arrays.hashCode(digest);
    }

    /** The token for a secret, which must be fit to send in a header. */
    public static BearerToken of(String secret) {
        if (!secret.matches("[!-~]+")) {
            throw new IllegalArgumentException("the HTTP token must be printable ASCII without spaces, and not empty");
        }
        return new BearerToken(secret);
    }

    /** The token in an Authorization header, if it has one. */
    static @Nullable BearerToken inHeader(@Nullable String header) {
        return header != null && header.regionMatches(true, 0, SCHEME, 0, SCHEME.length())
                ? new BearerToken(header.substring(SCHEME.length()).strip())
                : null;
    }

    /** A new secret of 192 random bits. */
    public static String random() {
        byte[] bits = new byte[24];
        new SecureRandom().nextBytes(bits);
        return HexFormat.of().formatHex(bits);
    }

    private static MessageDigest sha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JVM has SHA-256", e);
        }
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof BearerToken that && MessageDigest.isEqual(digest, that.digest);
    }

    @Override
    public int hashCode() {
        return hash;
    }
}
