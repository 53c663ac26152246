package org.klaim.cli.internal.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.klaim.cli.internal.Invocation.klaim;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Small nets on which a checker easily answers wrongly. */
class WrongAnswersTest {
    @TempDir
    Path directory;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "(Visit(x) < Visit(y)) == (x < y)",
                "(Pair(x, 2) < Pair(y, 1)) == (x < y)",
                "([Visit([x])] >= [Visit([y])]) == (x >= y)",
                "(Block(x) < Block(y)) == (x < y)",
                "(min([Visit(x), Visit(y)]) < Visit(y)) == (x < y)",
                "(sort([Block(x), Block(y)])[1] > Block(x)) == (x < y)",
                "(sort([[Visit(x), 1], [Visit(y), 2]])[0][1] == 1) == (x < y)"
            })
    void processesAreOrderedLikeTheFreshLocalitiesThatTheyHold(String claim) throws IOException {
        Path file = net("""
                node desk
                proc Visit(l) { out("seen")@l }
                proc Pair(l, n) { out(n)@l }
                run { new(x); new(y); assert %s }@desk
                """.formatted(claim.replaceAll("Block\\((.)\\)", "[{ out(1)@l } for l in [$1]][0]")));

        assertThat(klaim("check", file).status()).isZero();
        assertThat(klaim("sim", file, "--runs", 100).status()).isZero();
        assertThat(klaim("run", file).status()).isZero();
    }

    private Path net(String text) throws IOException {
        return Files.writeString(directory.resolve("net.klaim"), text);
    }
}
