package org.klaim.internal.story;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.BiFunction;
import org.klaim.internal.text.TextEscapes;
import org.klaim.internal.value.MapValue;
import org.klaim.internal.value.Values;

/**
 * The process that takes a step of a story.
 *
 * @param name that of its proc or agent; empty if it has none
 * @param number tells the processes of one node apart, from 1 in the order of their first steps; 0 if unknown
 * @param variables their values as it began the step, as the language writes them
 */
public record StoryProcess(String name, int number, Map<String, String> variables) {
    /** For a step of the net itself. */
    public static final StoryProcess NONE = named("");

    private static final int LONGEST_VALUE = 100;

    public static StoryProcess named(String name) {
        return new StoryProcess(name, 0, Map.of());
    }

    /** Variables as a story has them. Long values are cut short, at a cost that does not grow with their size. */
    public static Map<String, String> show(Map<String, Object> variables) {
        Map<String, String> shown = new LinkedHashMap<>();
        variables.forEach((name, value) -> shown.put(name, brief(value, LONGEST_VALUE)));
        return shown;
    }

    private static String brief(Object value, int room) {
        return switch (value) {
            case MapValue map
            when map.size() > 0 ->
                brief(
                        map.keys(),
                        (key, rest) -> brief(key, rest) + ": " + brief(requireNonNull(map.get(key)), rest),
                        room);
            case List<?> list -> brief(list, StoryProcess::brief, room);
            case String text -> Values.show(TextEscapes.clipped(text, LONGEST_VALUE));
            default -> TextEscapes.clipped(Values.show(value), LONGEST_VALUE);
        };
    }

    private static String brief(List<?> items, BiFunction<Object, Integer, String> showing, int room) {
        StringJoiner text = new StringJoiner(", ", "[", "]");
        for (Object item : items) {
            if (text.length() >= room) {
                return text.add("... " + items.size() + " in all").toString();
            }
            text.add(showing.apply(item, room - text.length()));
        }
        return text.toString();
    }
}
