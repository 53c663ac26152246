package org.klaim.internal.story.saved;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.klaim.internal.model.NetDraft;
import org.klaim.internal.text.InputException;

class SavedFailureTest {
    private static final SavedFailure SAVED = new SavedFailure(
            "sim",
            Map.of("source", "0123456789abcdef", "param n", "3"),
            Map.of("n", "3"),
            List.of("at 1s crash é"),
            List.of("finally \"done\" does not hold"),
            Map.of("seed", "4711"));

    private Path file;
    private String text;

    @BeforeEach
    void save(@TempDir Path directory) throws IOException {
        file = directory.resolve("failure.json");
        SAVED.write(file);
        text = Files.readString(file);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void survivesAnEditor(String encoding) throws IOException {
        Files.writeString(file, "\ufeff" + text.replace("\n", "\r\n\t"), Charset.forName(encoding));

        assertThat(SavedFailure.read(file)).isEqualTo(SAVED);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            "version" : 1 | "version" : 2  | format version 2, and this Klaim reads up to version 1
            "version" : 1 | "version" : [] | "version" is missing or malformed
            klaim-failure | other          | not a saved failure
            4711          | 4712           | has been altered
            "4711"        | null           | "payload" is missing or malformed
            "engine" :    | "engine"       | is not valid JSON
            """)
    void saysWhatIsWrong(String good, String bad, String message) throws IOException {
        Files.writeString(file, text.replace(good, bad));

        assertThatThrownBy(() -> SavedFailure.read(file))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void refusesEveryTruncation() {
        for (int length = 0; length < text.strip().length(); length++) {
            String start = text.substring(0, length);
            assertThatThrownBy(() -> SavedFailureJson.parse(start, "f")).isInstanceOf(InputException.class);
        }
    }

    @Test
    void namesEveryDifferenceFromAnotherNet() {
        NetDraft other = new NetDraft();
        other.origin("source", "fedcba9876543210");
        other.origin("param n", "5");
        other.origin("param k", "2");

        assertThatThrownBy(() -> SAVED.requireNet(other.finish(null), file))
                .hasMessageContainingAll("the source has changed", "param n was 3 and is now 5", "param k (2) is new");
    }
}
