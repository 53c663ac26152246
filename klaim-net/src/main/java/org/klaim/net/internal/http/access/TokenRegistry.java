package org.klaim.net.internal.http.access;

import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.text.InputException;
import org.klaim.internal.text.TextFile;
import org.klaim.net.internal.http.exchange.HttpProblem;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The tokens that a gateway accepts: the main one, and those of the token file as it last read well. Thread-safe. */
public final class TokenRegistry {
    private static final Logger LOG = LoggerFactory.getLogger(TokenRegistry.class);
    private static final int MOST_FILE_BYTES = 4 << 20;

    private final NetSpec net;
    private final BearerToken main;
    private final @Nullable Path file;
    private final Set<HostPermission> permissions;
    private volatile Map<BearerToken, TokenGrant> grants;

    // The monitor guards these two.
    private @Nullable String loadedText;
    private @Nullable String reportedProblem;

    /** @throws InputException if the file is missing or bad */
    public TokenRegistry(NetSpec net, BearerToken main, @Nullable Path file, Set<HostPermission> permissions) {
        this.net = net;
        this.main = main;
        this.file = file;
        this.permissions = permissions;
        grants = Map.of(main, TokenGrant.MAIN);
        load();
    }

    /** The client whose token is in an Authorization header. Throws a 401 if there is none. */
    public Principal authenticate(@Nullable String header) {
        BearerToken token = BearerToken.inHeader(header);
        if (token == null) {
            throw unauthorized();
        }
        return new Principal(this, token);
    }

    /** Reads the file again, and logs a problem once. It compares texts, since a file's time can stay the same. Blocks. */
    public synchronized void reload() {
        try {
            if (load()) {
                LOG.info("Read {} again: {} tokens beside the main one", file, grants.size() - 1);
            }
            reportedProblem = null;
        } catch (InputException e) {
            if (!Objects.equals(e.getMessage(), reportedProblem)) {
                reportedProblem = e.getMessage();
                LOG.warn("The old rights stay in force: {}", reportedProblem);
            }
        }
    }

    private synchronized boolean load() {
        if (file == null) {
            return false;
        }
        String text = TextFile.read(file, MOST_FILE_BYTES);
        if (text.equals(loadedText)) {
            return false;
        }
        grants = TokenFileParser.parse(file.toString(), text, net, main);
        loadedText = text;
        return true;
    }

    boolean knows(BearerToken token) {
        return grants.containsKey(token);
    }

    TokenGrant grant(BearerToken token) {
        TokenGrant grant = grants.get(token);
        if (grant == null) {
            throw unauthorized();
        }
        return grant;
    }

    /** The grants in force; a new object after every change. */
    Object version() {
        return grants;
    }

    Set<HostPermission> permissions() {
        return permissions;
    }

    private static HttpProblem unauthorized() {
        return new HttpProblem(HttpProblem.UNAUTHORIZED, "send the host's token as 'Authorization: Bearer TOKEN'");
    }
}
