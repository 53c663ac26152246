package org.klaim.internal.story;

import java.util.Map;

/**
 * The process that takes a step of a story.
 *
 * @param name that of its proc or agent; empty if it has none
 * @param number tells the processes of one node apart, from 1 in the order of their start; 0 if unknown
 * @param variables their values as it began the step, as the language writes them
 */
public record StoryProcess(String name, int number, Map<String, String> variables) {
    /** For a step of the net itself. */
    public static final StoryProcess NONE = named("");

    public static StoryProcess named(String name) {
        return new StoryProcess(name, 0, Map.of());
    }
}
