package org.klaim.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.klaim.cli.internal.Invocation.klaim;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MainTest {
    @Test
    void helpListsTheCommandsAndEachHasItsOwn() {
        assertThat(klaim("--help").out())
                .containsPattern("(?m)^  run +Run a net")
                .contains("Exit status");
        assertThat(klaim("run", "--help").out()).contains("Usage: klaim run", "--for", "Examples:");
        assertThat(klaim("--version").out()).startsWith("klaim ");
    }

    @Test
    void withNoArgumentsItShowsTheHelpAndFails() {
        assertThat(klaim()).isEqualTo(new Invocation(2, "", klaim("--help").out()));
    }

    @Test
    void theNetThatWarmsUpTheDistributionIsSound(@TempDir Path folder) throws IOException {
        assertThat(klaim("run", Files.writeString(folder.resolve("net.klaim"), ClassArchiveWarmUp.NET))
                        .status())
                .isZero();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            runn                          | unknown command 'runn'; did you mean 'run'?
            net.klaim                     | as in 'klaim run net.klaim'
            --                            | Usage: klaim COMMAND
            run                           | Missing required parameter: 'FILE'
            run f --sead 1                | unknown option '--sead'; did you mean '--seed'?
            run f --seed x                | 'x' is not a whole number
            run f --for 10                | '10' is not a duration
            run f --fault at 1s crash a   | unexpected argument '1s'; put an argument that has spaces in quotes
            run f --param n               | --param takes NAME=VALUE, not 'n'
            run f --limit nestin=3        | did you mean 'nesting'?
            run f --limit nesting=deep    | takes a whole number
            run missing.klaim             | missing.klaim: no such file
            """)
    void badUsageSaysHowToMendIt(String line, String message) {
        Invocation result = klaim((Object[]) line.split(" "));
        assertThat(result.err()).contains(message);
        assertThat(result.out()).isEmpty();
        assertThat(result.status()).isEqualTo(2);
    }
}
