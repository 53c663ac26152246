package org.klaim.check.internal;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.klaim.check.internal.net.NetSystem;
import org.klaim.check.internal.trace.NetPath;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.story.Story;
import org.klaim.internal.story.saved.SavedFailure;
import org.klaim.internal.text.InputException;
import org.klaim.internal.text.SourcePosition;

/**
 * A run that breaks a property or fails a process.
 *
 * @param title what it shows, safe for a terminal
 * @param payload what {@link #replay} needs, for a {@link SavedFailure}
 */
public record Counterexample(String title, Story story, Map<String, String> payload) {
    /** The {@link SavedFailure#engine} of the checker. */
    public static final String ENGINE = "check";

    /** Changes whenever the order of a state's moves does, since a saved run is a list of positions among them. */
    private static final String VERSION = "1";

    static Counterexample of(String title, NetPath run) {
        Map<String, String> payload = new LinkedHashMap<>();
        payload.put("version", VERSION);
        payload.put("ordered", String.valueOf(run.isOrdered()));
        payload.put("choices", joined(run.choices().stream()));
        run.cycleStart().ifPresent(start -> payload.put("cycle", String.valueOf(start)));
        return new Counterexample(title, run.story(), payload);
    }

    /**
     * Makes the very choices of a saved counterexample again, in the net that it was saved for.
     *
     * @throws InputException if it was saved by another version
     */
    public static Story replay(NetSpec net, SavedFailure saved, Path file) {
        boolean ordered = Boolean.parseBoolean(saved.payload().get("ordered"));
        NetSystem system = new NetSystem(net, new NetSystem.Question.Properties(false), false, ordered);
        NetPath run = reading(saved, file, "choices", choices -> NetPath.of(system, choices));
        return reading(
                saved, file, "cycle", start -> (start.isEmpty() ? run : run.repeatingFrom(start.getFirst())).story());
    }

    private static String joined(Stream<Integer> numbers) {
        return numbers.map(String::valueOf).collect(Collectors.joining(" "));
    }

    private static <T> T reading(SavedFailure saved, Path file, String key, Function<List<Integer>, T> use) {
        SourcePosition place = SourcePosition.of(file.toString());
        if (!VERSION.equals(saved.payload().get("version"))) {
            throw new InputException(place, "another version of the checker saved this run; check the net again");
        }
        try {
            return use.apply(Arrays.stream(saved.payload().getOrDefault(key, "").split(" ", -1))
                    .filter(word -> !word.isEmpty())
                    .map(Integer::valueOf)
                    .toList());
        } catch (IllegalArgumentException e) {
            throw new InputException(place, "this failure cannot be replayed: " + e.getMessage());
        }
    }
}
