package org.klaim.cli.internal.report;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.klaim.net.internal.web.WebAssets;

/**
 * Puts styles, scripts and data in one file.
 *
 * <p>Users' text enters only as JSON in which no tag can open, and the scripts set it only as text. Should one of them
 * slip, the page's policy still lets no other script run and nothing be fetched.
 */
public final class HtmlPage {
    private static final List<String> SCRIPTS =
            List.of("figure.js", "state.js", "diagram.js", "story.js", "charts.js", "report.js");

    private HtmlPage() {}

    static String around(String json) {
        return of(HtmlPage.class, "report", List.of(WebAssets.shared("topology.js")), SCRIPTS, json);
    }

    /** The page made of {@code NAME.html}, {@code NAME.css} and scripts, all of which lie beside a class. */
    public static String of(Class<?> owner, String name, List<String> scripts, String json) {
        return of(owner, name, List.of(), scripts, json);
    }

    private static String of(Class<?> owner, String name, List<String> libraries, List<String> scripts, String json) {
        String script = Stream.of(
                        Stream.of(WebAssets.d3()),
                        libraries.stream(),
                        scripts.stream().map(file -> WebAssets.beside(owner, file)))
                .flatMap(texts -> texts)
                .collect(Collectors.joining("\n"));
        return WebAssets.beside(owner, name + ".html")
                .formatted(
                        sha256(script),
                        WebAssets.shared("klaim.css") + WebAssets.beside(owner, name + ".css"),
                        json.replace("<", "\\u003c"),
                        script);
    }

    private static String sha256(String text) {
        try {
            byte[] hash = MessageDigest.getInstance("SHA-256").digest(text.getBytes(StandardCharsets.UTF_8));
            return Base64.getEncoder().encodeToString(hash);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JVM has SHA-256", e);
        }
    }
}
