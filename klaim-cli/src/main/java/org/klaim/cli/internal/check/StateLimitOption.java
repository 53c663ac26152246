package org.klaim.cli.internal.check;

import org.jspecify.annotations.Nullable;
import org.klaim.check.internal.search.SearchEndReason;
import org.klaim.cli.internal.console.Phrases;
import picocli.CommandLine.Option;

/** The mixin that bounds a search, and the words for a search that did not end. */
final class StateLimitOption {
    @Option(
            names = "--max-states",
            paramLabel = "N",
            description =
                    "Leave the answer open rather than visit more states. By default, memory is the limit; for a claim of the workbench, 250,000.")
    private long maxStates = Long.MAX_VALUE;

    int maxStates() {
        if (maxStates < 1) {
            throw new IllegalArgumentException("--max-states must be at least 1, not " + maxStates);
        }
        return (int) Math.min(maxStates, Integer.MAX_VALUE);
    }

    /** Null if the option was not given. */
    @Nullable
    Integer given() {
        return maxStates == Long.MAX_VALUE ? null : maxStates();
    }

    /** Why the answer is open, and what might close it. */
    static String explain(SearchEndReason ending) {
        long megabytes = Runtime.getRuntime().maxMemory() >> 20;
        return switch (ending) {
            case STATE_LIMIT -> "the search stopped at --max-states. Raise it, or make the net smaller.";
            case MEMORY_LIMIT ->
                "the search filled its %s MB of memory. Make the net smaller, or allow more, as in KLAIM_OPTS=-Xmx%dm."
                        .formatted(Phrases.number(megabytes), 2 * megabytes);
            case STOPPED, COMPLETE -> "the search was interrupted.";
        };
    }
}
