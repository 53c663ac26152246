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
final class HtmlPage {
    private static final List<String> SCRIPTS =
            List.of("figure.js", "scene.js", "diagram.js", "story.js", "charts.js", "report.js");

    private HtmlPage() {}

    static String around(String json) {
        String script = Stream.concat(
                        Stream.of(WebAssets.d3(), WebAssets.shared("topology.js")),
                        SCRIPTS.stream().map(HtmlPage::asset))
                .collect(Collectors.joining("\n"));
        return asset("report.html")
                .formatted(
                        sha256(script),
                        WebAssets.shared("klaim.css") + asset("report.css"),
                        json.replace("<", "\\u003c"),
                        script);
    }

    private static String asset(String name) {
        return WebAssets.beside(HtmlPage.class, name);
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
