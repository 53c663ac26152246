package org.klaim.internal.story.saved;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.story.Story;
import org.klaim.internal.text.InputException;
import org.klaim.internal.text.TextEscapes;
import org.klaim.internal.text.TextFile;

/**
 * A failure as {@code --save} writes it and {@code --replay} reads it.
 *
 * @param engine the command that found it, {@code sim} or {@code check}
 * @param origin the {@link NetSpec#origin} of the net
 * @param failed what went wrong, for people
 * @param payload named texts by which the same engine repeats the run exactly, for as long as neither it nor the net
 *     changes
 * @param story the run step by step; null in a file of version 1
 */
public record SavedFailure(
        String engine,
        Map<String, String> origin,
        LoadSettings settings,
        List<String> failed,
        Map<String, String> payload,
        @Nullable Story story) {
    public static SavedFailure of(
            String engine, NetSpec net, LoadSettings settings, Map<String, String> payload, Story story) {
        return new SavedFailure(engine, net.origin(), settings, story.failures(), payload, story);
    }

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

    /** In words that are safe for a terminal, every way in which a net differs from the saved one; empty if in none. */
    public String differences(NetSpec net) {
        Set<String> parts = new LinkedHashSet<>(origin.keySet());
        parts.addAll(net.origin().keySet());
        return TextEscapes.printable(parts.stream()
                .filter(part -> !Objects.equals(origin.get(part), net.origin().get(part)))
                .map(part -> difference(part, origin.get(part), net.origin().get(part)))
                .collect(Collectors.joining("; ")));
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
