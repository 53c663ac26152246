package org.klaim.internal.story.saved;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.text.InputException;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.text.TextEscapes;
import org.klaim.internal.text.TextFile;

/**
 * A failure as {@code --save} writes it and {@code --replay} reads it: a versioned envelope around whatever its engine
 * needs to make it happen again.
 *
 * @param engine the command that found it, {@code sim} or {@code check}
 * @param origin the {@link NetSpec#origin} of the net
 * @param params the {@code --param} texts that the net was loaded with
 * @param faults the {@code --fault} texts that it was loaded with
 * @param failed what went wrong, for people
 * @param payload named texts that only the engine understands
 */
public record SavedFailure(
        String engine,
        Map<String, String> origin,
        Map<String, String> params,
        List<String> faults,
        List<String> failed,
        Map<String, String> payload) {
    /**
     * Reads a file that {@link #write} made.
     *
     * @throws InputException if it cannot be read, is of another kind or a newer version, or is damaged
     */
    public static SavedFailure read(Path file) {
        return SavedFailureJson.parse(TextFile.read(file, SavedFailureJson.MOST_BYTES), file.toString());
    }

    public void write(Path file) throws IOException {
        Files.writeString(file, SavedFailureJson.format(this));
    }

    /**
     * Makes sure that this failure, read from the given file, belongs to a net.
     *
     * @throws InputException if it does not, naming every difference
     */
    public void requireNet(NetSpec net, Path file) {
        Set<String> parts = new LinkedHashSet<>(origin.keySet());
        parts.addAll(net.origin().keySet());
        List<String> differences = parts.stream()
                .filter(part -> !Objects.equals(origin.get(part), net.origin().get(part)))
                .map(part -> difference(part, origin.get(part), net.origin().get(part)))
                .toList();
        if (!differences.isEmpty()) {
            throw new InputException(
                    SourcePosition.of(file.toString()),
                    "this failure was saved for another net: " + TextEscapes.printable(String.join("; ", differences)));
        }
    }

    private static String difference(String part, @Nullable String saved, @Nullable String now) {
        if (saved == null) {
            return part + " (" + now + ") is new";
        }
        if (now == null) {
            return part + " (" + saved + ") is missing now";
        }
        boolean digest = saved.matches("[0-9a-f]{16,}") && !part.startsWith("param ");
        return digest ? "the " + part + " has changed" : part + " was " + saved + " and is now " + now;
    }
}
