package org.klaim.cli.internal.docs;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.klaim.cli.internal.Checkout;
import org.klaim.cli.internal.Invocation;

/** Plays the commands of {@code console} blocks, in this JVM, and holds their output against what the page shows. */
final class Session {
    private static final String PROMPT = "$ ";
    private static final String GAP = "...";
    private static final Pattern WORD = Pattern.compile("(?:'[^']*'|\"[^\"]*\"|[^\\s'\"])+");
    private static final Pattern FILE_NAME = Pattern.compile("([\\w-]+=)?([\\w./-]+\\.[a-z]\\w*)");

    private final Path folder;
    private int status;

    /** A file name that the checkout does not have means a file in the folder. */
    Session(Path folder) {
        this.folder = folder;
    }

    void play(Block block) {
        Deque<String> lines = new ArrayDeque<>(block.lines());
        while (!lines.isEmpty()) {
            String command = lines.pop();
            assertThat(command).as("%s starts with a command", block).startsWith(PROMPT);
            while (command.endsWith("\\")) {
                command = command.substring(0, command.length() - 1) + lines.pop();
            }
            List<String> shown = new ArrayList<>();
            while (!lines.isEmpty() && !lines.peek().startsWith(PROMPT)) {
                shown.add(lines.pop());
            }
            String output = run(words(command.substring(PROMPT.length())));
            if (shown.stream().allMatch(String::isBlank)) {
                assertThat(status).as("%s: %s%n%s", block, command, output).isZero();
            } else {
                assertThat(pattern(shown).matcher(output.strip() + "\n").matches())
                        .withFailMessage(
                                "%s: %s%nThe page shows:%n%s%nThe command prints:%n%s",
                                block, command, String.join("\n", shown), output)
                        .isTrue();
            }
        }
    }

    private String run(List<String> words) {
        if (words.equals(List.of("echo", "$?"))) {
            return Integer.toString(status);
        }
        assertThat(words.getFirst()).as("the command in a console block").isIn("klaim", "./klaim");
        Invocation result =
                Invocation.klaim(words.stream().skip(1).map(this::resolved).toArray());
        status = result.status();
        return (result.err() + result.out()).replace(folder + "/", "").replace(Checkout.ROOT + "/samples/", "samples/");
    }

    private String resolved(String word) {
        Matcher name = FILE_NAME.matcher(word);
        if (!name.matches()) {
            return word;
        }
        Path inCheckout = Checkout.ROOT.resolve(name.group(2));
        boolean isSample = name.group(2).contains("/") && Files.exists(inCheckout);
        return Objects.toString(name.group(1), "") + (isSample ? inCheckout : folder.resolve(name.group(2)));
    }

    private static List<String> words(String command) {
        return WORD.matcher(command)
                .results()
                .map(word -> word.group())
                .takeWhile(word -> !word.startsWith("#"))
                .map(word -> word.replaceAll("'([^']*)'|\"([^\"]*)\"", "$1$2"))
                .toList();
    }

    /** Runs of spaces match each other, since the width of a column can depend on what a gap stands for. */
    private static Pattern pattern(List<String> shown) {
        StringBuilder regex = new StringBuilder();
        for (String line : String.join("\n", shown).strip().lines().toList()) {
            if (line.strip().equals(GAP)) {
                regex.append("(?s:.*?)(?m:^|\\z)");
            } else {
                regex.append(Arrays.stream(line.stripTrailing().split(Pattern.quote(GAP), -1))
                        .map(part -> Pattern.quote(part).replaceAll(" +", "\\\\E +\\\\Q"))
                        .collect(Collectors.joining(".*", "", "\n")));
            }
        }
        return Pattern.compile(regex.toString());
    }
}
