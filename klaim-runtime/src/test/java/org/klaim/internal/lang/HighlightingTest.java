package org.klaim.internal.lang;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.klaim.internal.lang.run.Builtin;
import org.klaim.internal.lang.syntax.Parser;

/** The TextMate grammar keeps up with the language's words. */
class HighlightingTest {
    private static final Path GRAMMAR = Path.of("../editors/textmate/syntaxes/klaim.tmLanguage.json");

    @Test
    void everyWordHasARuleThatAnOrdinaryNameLacks() throws IOException {
        List<Pattern> rules = rules();
        List<Pattern> special =
                rules.stream().filter(rule -> !covers(rule, "ordinary")).toList();

        for (List<String> words : List.of(Builtin.names(), Parser.STATEMENT_WORDS, Parser.DECLARATIONS)) {
            assertThat(words).allMatch(word -> special.stream().anyMatch(rule -> covers(rule, word)));
        }
    }

    private static boolean covers(Pattern rule, String word) {
        return List.of("%s(x)", "%s x", "%s node x", "%s crash 1", "%s weak").stream()
                .flatMap(use -> rule.matcher(use.formatted(word)).results())
                .anyMatch(match -> match.group().startsWith(word));
    }

    private static List<Pattern> rules() throws IOException {
        List<Pattern> rules = new ArrayList<>();
        try (JsonParser json = new JsonFactory().createParser(GRAMMAR.toFile())) {
            while (json.nextToken() != null) {
                if (json.currentToken() == JsonToken.VALUE_STRING && "match".equals(json.currentName())) {
                    rules.add(Pattern.compile(json.getText()));
                }
            }
        }
        return rules;
    }
}
