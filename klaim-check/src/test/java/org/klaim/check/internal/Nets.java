package org.klaim.check.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.klaim.internal.lang.NetLoader;
import org.klaim.internal.model.Limits;
import org.klaim.internal.model.NetSpec;

/** Nets from text, and what the checker makes of them. */
public final class Nets {
    private Nets() {}

    public static NetSpec parse(String text) {
        return NetLoader.parse("net.klaim", text, Map.of(), List.of(), Limits.DEFAULT);
    }

    static VerificationResult check(String text) {
        return check(text, true);
    }

    static VerificationResult check(String text, boolean reduce) {
        return new Verification(parse(text), 20_000, reduce, true).run();
    }

    /** Each outcome as its tuples, such as {@code (1)@a (2)@b}. The reduction must make no difference to them. */
    static List<String> outcomes(String text) {
        VerificationResult reduced = check(text);
        assertThat(reduced.isComplete()).isTrue();
        assertThat(texts(reduced)).isEqualTo(texts(check(text, false)));
        return texts(reduced);
    }

    private static List<String> texts(VerificationResult result) {
        return result.outcomes().stream()
                .map(outcome -> outcome.entrySet().stream()
                        .flatMap(space -> space.getValue().stream().map(tuple -> tuple + "@" + space.getKey()))
                        .collect(Collectors.joining(" ")))
                .toList();
    }
}
