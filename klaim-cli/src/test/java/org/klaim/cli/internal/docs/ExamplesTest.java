package org.klaim.cli.internal.docs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.klaim.cli.internal.Checkout;
import org.klaim.cli.internal.Invocation;
import org.klaim.cli.internal.console.ExitStatus;

/**
 * Keeps the examples in README.md, samples/README.md and docs/ true. The words after a block's opening fence say how:
 *
 * <ul>
 *   <li>{@code klaim}: a whole net. It must load, and run for a moment with no error. With the further tag {@code
 *       fails} it must be refused or fail instead. A fragment or a grammar is fenced as {@code text}.
 *   <li>{@code console}: lines that start with {@code $ klaim}, {@code $ ./klaim} or {@code $ echo $?}, each followed by
 *       what it prints, standard error first. There, {@code ...} stands for any text, or alone on a line for any lines.
 *       A command with no output shown must succeed. What needs a server or a shell is fenced as {@code sh}.
 *   <li>{@code java}: an excerpt of a compiled source file under some module's {@code src}, apart from indentation and
 *       blank lines. A line {@code // ...} leaves lines out, and so does the end of the imports.
 *   <li>{@code file=NAME}, after any language: the block is saved under that name for the rest of its page.
 * </ul>
 *
 * <p>Links between the pages must lead to files that exist.
 */
class ExamplesTest {
    private static final Pattern LINK = Pattern.compile("]\\(([\\w./-]+)(?:#[^)]*)?\\)");

    @TempDir
    Path scratch;

    @TestFactory
    List<DynamicTest> examplesAreTrue() throws IOException {
        List<String> sources = javaSources();
        List<DynamicTest> tests = new ArrayList<>();
        for (Path page : pages()) {
            Path folder = Files.createTempDirectory(scratch, "page");
            Session session = new Session(folder);
            for (Block block : Block.of(page)) {
                tests.add(dynamicTest(block.toString(), () -> check(block, folder, session, sources)));
            }
        }
        assertThat(tests).isNotEmpty();
        return tests;
    }

    @Test
    void linksLeadSomewhere() throws IOException {
        List<String> broken = new ArrayList<>();
        for (Path page : pages()) {
            LINK.matcher(Files.readString(page).replaceAll("(?s)```.*?```|`[^`\n]*`", ""))
                    .results()
                    .filter(link -> !Files.exists(page.resolveSibling(link.group(1))))
                    .forEach(link -> broken.add(page + " -> " + link.group(1)));
        }
        assertThat(broken).isEmpty();
    }

    private static void check(Block block, Path folder, Session session, List<String> sources) throws IOException {
        Path file = folder.resolve(block.file().orElse("example.klaim"));
        if (block.file().isPresent() || block.language().equals("klaim")) {
            Files.createDirectories(file.getParent());
            Files.writeString(file, block.text());
        }
        switch (block.language()) {
            case "klaim" -> {
                Invocation run = Invocation.klaim("run", file, "--for", "200ms", "--json");
                boolean clean = run.status() != ExitStatus.BAD_INPUT
                        && List.of().equals(run.json().get("errors"));
                boolean wanted = block.tags().contains("fails") ? !clean || run.status() == ExitStatus.FAILED : clean;
                assertThat(wanted).as("%s gives %s", block, run).isTrue();
            }
            case "console" -> session.play(block);
            case "java" ->
                assertThat(sources.stream().anyMatch(source -> isExcerpt(block, source)))
                        .as("%s is an excerpt of a source file", block)
                        .isTrue();
            default -> {}
        }
    }

    private static boolean isExcerpt(Block block, String source) {
        String marked = plain(block.text()).replaceAll("(?m)^import .*\n", "$0// ...\n");
        int from = 0;
        for (String piece :
                Pattern.compile("(?m)^// \\.\\.\\.\n").splitAsStream(marked).toList()) {
            int found = source.indexOf("\n" + piece, from);
            if (found < 0) {
                return false;
            }
            from = found + piece.length();
        }
        return true;
    }

    private static String plain(String text) {
        return text.lines()
                .map(String::strip)
                .filter(line -> !line.isEmpty())
                .collect(Collectors.joining("\n", "", "\n"));
    }

    private static List<Path> pages() throws IOException {
        try (Stream<Path> docs = Files.walk(Checkout.ROOT.resolve("docs"))) {
            return Stream.concat(
                            Stream.of(
                                    Checkout.ROOT.resolve("README.md"),
                                    Checkout.SAMPLES.resolve("README.md"),
                                    Checkout.SAMPLES.resolve("paper/README.md")),
                            docs.sorted())
                    .filter(page -> page.toString().endsWith(".md") && Files.exists(page))
                    .toList();
        }
    }

    private static List<String> javaSources() throws IOException {
        List<String> sources = new ArrayList<>();
        try (Stream<Path> modules = Files.list(Checkout.ROOT)) {
            for (Path root : modules.map(module -> module.resolve("src"))
                    .filter(Files::isDirectory)
                    .toList()) {
                try (Stream<Path> files = Files.walk(root)) {
                    for (Path file : files.filter(path -> path.toString().endsWith(".java"))
                            .toList()) {
                        sources.add("\n" + plain(Files.readString(file)));
                    }
                }
            }
        }
        return sources;
    }
}
