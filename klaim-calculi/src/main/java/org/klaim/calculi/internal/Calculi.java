package org.klaim.calculi.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.klaim.calculi.internal.abc.AbcCalculus;
import org.klaim.calculi.internal.ambients.AmbientFileTypes;
import org.klaim.calculi.internal.claims.CalculusFile;
import org.klaim.calculi.internal.claims.CalculusFileType;
import org.klaim.calculi.internal.hobs.HobsCalculus;
import org.klaim.calculi.internal.hocore.HocoreCalculus;
import org.klaim.calculi.internal.kell.KellCalculus;
import org.klaim.calculi.internal.klaim.KlaimFileTypes;
import org.klaim.internal.text.DecodingOptions;
import org.klaim.internal.text.InputException;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.text.TextFile;

/** The calculi that the workbench knows, by the extensions of their files. */
public final class Calculi {
    private static final int MOST_BYTES = 4 << 20;

    private static final List<CalculusFileType> TYPES = Stream.of(
                    // One line for each family.
                    KlaimFileTypes.FILE_TYPES,
                    AbcCalculus.FILE_TYPES,
                    AmbientFileTypes.FILE_TYPES,
                    HocoreCalculus.FILE_TYPES,
                    HobsCalculus.FILE_TYPES,
                    KellCalculus.FILE_TYPES)
            .flatMap(List::stream)
            .toList();

    private Calculi() {}

    public static List<CalculusFileType> fileTypes() {
        return TYPES;
    }

    /** Whether a file's extension names a calculus. */
    public static boolean knows(Path file) {
        return typeOf(file.toString()).isPresent();
    }

    /** Throws an {@link InputException} if the file cannot be read, is of no calculus, or has an error. */
    public static CalculusFile load(Path file, DecodingOptions decoding) {
        CalculusFileType type = requireType(file.toString());
        return CalculusFile.parse(type, file.toString(), TextFile.read(file, MOST_BYTES, decoding));
    }

    /** Reads text as a file of this name would be read. */
    public static CalculusFile parse(String file, String text) {
        return CalculusFile.parse(requireType(file), file, text);
    }

    private static CalculusFileType requireType(String file) {
        return typeOf(file).orElseThrow(() -> {
            String known = TYPES.stream().map(type -> "." + type.extension()).collect(Collectors.joining(", "));
            return new InputException(SourcePosition.of(file), "the extension must name a calculus: one of " + known);
        });
    }

    private static Optional<CalculusFileType> typeOf(String file) {
        String name = file.toLowerCase(Locale.ROOT);
        return TYPES.stream()
                .filter(type -> name.endsWith("." + type.extension()))
                .findFirst();
    }
}
