package org.klaim.internal.text;

import java.nio.charset.Charset;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The encoding to assume for a file that is not Unicode, and where warnings about a file go.
 *
 * @param encoding what the user says that such files are in; null to guess
 * @param warnings hears of a guess that may be wrong, and of likely mistakes in a file that is read
 */
public record DecodingOptions(@Nullable Charset encoding, Consumer<String> warnings) {
    /** Guesses, and warns on standard error. */
    public static final DecodingOptions DEFAULT = of(null);

    public static DecodingOptions of(@Nullable Charset encoding) {
        return new DecodingOptions(encoding, warning -> System.err.println("klaim: warning: " + warning));
    }
}
