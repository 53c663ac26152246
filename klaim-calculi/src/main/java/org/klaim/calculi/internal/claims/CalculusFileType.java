package org.klaim.calculi.internal.claims;

import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.klaim.calculi.internal.semantics.Calculus;
import org.klaim.calculi.internal.syntax.Declarations.Declaration;
import org.klaim.calculi.internal.syntax.TextSpan;

/**
 * The files of one extension, and the calculus that they are written in.
 *
 * @param extension without its dot
 * @param keywords those that start a declaration of the calculus's own
 */
public record CalculusFileType(String extension, Set<String> keywords, Factory factory) {
    /** Makes the calculus for one file, which may depend on its declarations, as a dialect does. */
    @FunctionalInterface
    public interface Factory {
        Calculus<?> create(TextSpan file, List<Declaration> declarations);
    }

    public static CalculusFileType of(String extension, Supplier<Calculus<?>> calculus, String... keywords) {
        return new CalculusFileType(extension, Set.of(keywords), (file, declarations) -> calculus.get());
    }
}
