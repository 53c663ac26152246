package org.klaim.cli.internal.shell;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A tuple, a template or code as the user typed it, and the node that it is for. */
record ActionArguments(String node, String text) {
    private static final Pattern WITH_NODE = Pattern.compile("(.*[)}])\\s*@\\s*([^)}\"]+)", Pattern.DOTALL);

    /** From one argument, {@code WHAT@NODE}, or from two, {@code NODE WHAT}. */
    static ActionArguments of(List<String> words) {
        if (words.size() == 2) {
            return new ActionArguments(words.getFirst(), words.getLast());
        }
        String word = words.getFirst().strip();
        Matcher parts = WITH_NODE.matcher(word);
        if (!parts.matches()) {
            throw new IllegalArgumentException("say at which node, as in '" + word + "@NODE', or put NODE first");
        }
        return new ActionArguments(parts.group(2), parts.group(1));
    }

    /** How many of the first arguments name what and where. */
    static int length(List<String> words) {
        return words.size() > 1
                        && !words.getFirst().contains("(")
                        && words.get(1).strip().startsWith("(")
                ? 2
                : 1;
    }

    String path(String route) {
        return GatewayConnection.nodePath(node, route);
    }
}
