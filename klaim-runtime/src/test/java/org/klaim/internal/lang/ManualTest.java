package org.klaim.internal.lang;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ManualTest {
    private static List<String> examples() throws IOException {
        return Pattern.compile("(?s)```klaim\n(.*?)```")
                .matcher(Files.readString(Path.of("../docs/language.md")))
                .results()
                .map(match -> match.group(1))
                .toList();
    }

    @ParameterizedTest(name = "example {index}")
    @MethodSource("examples")
    void anExampleRunsAndKeepsItsProperties(String example) {
        MinimalEngine engine = MinimalEngine.run(example);

        assertThat(engine.net().properties())
                .noneMatch(property -> property.expression().apply(engine).equals(false));
    }

    @Test
    void mobileCodeArrivesWhereItsCommentsSay() throws IOException {
        MinimalEngine engine = MinimalEngine.run(examples().stream()
                .filter(text -> text.contains("inkjet"))
                .findFirst()
                .orElseThrow());

        assertThat(engine.tuples("laser")).isEqualTo("(\"page\", office)");
        assertThat(engine.tuples("inkjet")).isEqualTo("(\"page\", home)");
    }
}
