package org.klaim.net.internal.http.access;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.json.JsonStreams;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.text.InputException;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.text.SpellingSuggestions;
import org.klaim.internal.text.TextEscapes;
import org.klaim.internal.value.Loc;

/** Reads the JSON file of {@code --tokens}. Errors give a line and a column but quote no line, which may hold a secret. */
final class TokenFileParser {
    private static final int VERSION = 1;
    private static final List<String> RIGHTS =
            Arrays.stream(Right.values()).map(Right::toString).toList();

    private final String file;
    private final JsonParser json;
    private final NetSpec net;
    private final Map<BearerToken, TokenGrant> grants = new HashMap<>();
    private final Set<String> names = new HashSet<>();

    private TokenFileParser(String file, JsonParser json, NetSpec net, BearerToken main) {
        this.file = file;
        this.json = json;
        this.net = net;
        grants.put(main, TokenGrant.MAIN);
    }

    /**
     * The grants of the main token and of those in the text.
     *
     * @throws InputException if the text is no token file of this net
     */
    static Map<BearerToken, TokenGrant> parse(String file, String text, NetSpec net, BearerToken main) {
        try (JsonParser json = JsonStreams.parser(text)) {
            return new TokenFileParser(file, json, net, main).document();
        } catch (JsonProcessingException e) {
            String cause = e.getOriginalMessage().startsWith("Duplicate")
                    ? "a key is repeated"
                    : "check its quotes, commas and brackets";
            throw new InputException(position(file, e.getLocation()), "this is not valid JSON; " + cause);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Map<BearerToken, TokenGrant> document() throws IOException {
        expect(json.nextToken() == JsonToken.START_OBJECT, "expected an object, as in {\"tokens\": []}");
        boolean listed = false;
        for (String key = nextKey("tokens", "version"); key != null; key = nextKey("tokens", "version")) {
            if (key.equals("version")) {
                expect(
                        json.getText().equals(String.valueOf(VERSION)),
                        "this Klaim reads token files of version " + VERSION);
            } else {
                expect(json.isExpectedStartArrayToken(), "'tokens' must be an array");
                listed = true;
                while (json.nextToken() != JsonToken.END_ARRAY) {
                    entry();
                }
            }
        }
        expect(listed, "the file needs the key 'tokens'");
        expect(json.nextToken() == null, "the file goes on after its JSON object");
        return Map.copyOf(grants);
    }

    private void entry() throws IOException {
        String shape = "each token is an object with the keys name, token and allow";
        expect(json.isExpectedStartObjectToken(), shape);
        String name = null;
        BearerToken token = null;
        boolean allowed = false;
        Set<Right> everywhere = EnumSet.noneOf(Right.class);
        Map<Integer, Set<Right>> byNode = new HashMap<>();
        for (String key = nextKey("name", "token", "allow"); key != null; key = nextKey("name", "token", "allow")) {
            switch (key) {
                case "name" -> {
                    name = string(key);
                    expect(!name.isBlank(), "a token's name cannot be blank");
                    expect(names.add(name), "two tokens are named '" + TextEscapes.printable(name) + "'");
                }
                case "token" -> token = token();
                default -> {
                    allowed = true;
                    allow(everywhere, byNode);
                }
            }
        }
        if (name == null || token == null || !allowed) {
            throw error(shape);
        }
        grants.put(token, new TokenGrant(name, everywhere, byNode));
    }

    private BearerToken token() throws IOException {
        String secret = string("token");
        BearerToken token;
        try {
            token = BearerToken.of(secret);
        } catch (IllegalArgumentException e) {
            throw error(String.valueOf(e.getMessage()));
        }
        expect(!grants.containsKey(token), "this token is the same as the main token or an earlier one");
        return token;
    }

    private void allow(Set<Right> everywhere, Map<Integer, Set<Right>> byNode) throws IOException {
        expect(json.isExpectedStartObjectToken(), "'allow' maps nodes to rights, as in {\"queue\": [\"in\"]}");
        for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
            if (name.equals("*")) {
                everywhere.addAll(rights());
            } else {
                List<Loc> nodes = nodes(name);
                Set<Right> rights = rights();
                nodes.forEach(node -> byNode.computeIfAbsent(node.node(), unused -> EnumSet.noneOf(Right.class))
                        .addAll(rights));
            }
        }
    }

    /** One node, or all of a family. */
    private List<Loc> nodes(String name) {
        List<Loc> nodes = net.localities().stream()
                .filter(node -> node.toString().equals(name) || node.toString().startsWith(name + "["))
                .toList();
        if (nodes.isEmpty()) {
            throw unknown(
                    "node", name, net.localities().stream().map(Loc::toString).toList());
        }
        return nodes;
    }

    private Set<Right> rights() throws IOException {
        expect(json.nextToken() == JsonToken.START_ARRAY, "a node's rights are an array, as in [\"in\", \"read\"]");
        Set<Right> rights = EnumSet.noneOf(Right.class);
        while (json.nextToken() != JsonToken.END_ARRAY) {

            expect(RIGHTS.contains(json.getText()), "a right is one of " + String.join(", ", RIGHTS));
            rights.add(Right.valueOf(json.getText().toUpperCase(Locale.ROOT)));
        }
        return rights;
    }

    /** Reads a key and moves on to its value; null at the end of the object. */
    private @Nullable String nextKey(String... known) throws IOException {
        String key = json.nextFieldName();
        if (key != null) {
            if (!List.of(known).contains(key)) {
                throw error("unknown key; the keys here are " + String.join(", ", known));
            }
            json.nextToken();
        }
        return key;
    }

    private String string(String key) throws IOException {
        expect(json.hasToken(JsonToken.VALUE_STRING), "'" + key + "' must be a string");
        return json.getText();
    }

    private void expect(boolean holds, String problem) {
        if (!holds) {
            throw error(problem);
        }
    }

    private InputException unknown(String what, String name, List<String> known) {
        return error(
                "unknown " + what + " '" + TextEscapes.printable(name) + "'" + SpellingSuggestions.hint(name, known));
    }

    private InputException error(String problem) {
        return new InputException(position(file, json.currentTokenLocation()), problem);
    }

    private static SourcePosition position(String file, @Nullable JsonLocation at) {
        return at == null
                ? SourcePosition.of(file)
                : new SourcePosition(file, Math.max(0, at.getLineNr()), Math.max(0, at.getColumnNr()), "");
    }
}
