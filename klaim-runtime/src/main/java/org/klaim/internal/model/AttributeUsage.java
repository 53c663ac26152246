package org.klaim.internal.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ConcurrentSkipListSet;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.text.SpellingSuggestions;
import org.klaim.internal.text.TextEscapes;

/**
 * Which attributes the code of a net asks about and sets. The compiler adds to it, also for code that arrives while the
 * net runs. Thread-safe.
 */
public final class AttributeUsage {
    /** Code that arrives over HTTP can name attributes without end. */
    private static final int MOST_NAMES = 10_000;

    private final Map<String, SourcePosition> asked = new ConcurrentSkipListMap<>();
    private final Set<String> assigned = new ConcurrentSkipListSet<>();
    private final Set<String> assignedOnReceive = new ConcurrentSkipListSet<>();
    private final Set<String> assignedOnSend = new ConcurrentSkipListSet<>();
    private final Set<String> warned = ConcurrentHashMap.newKeySet();
    private volatile boolean isReadBetweenSteps;

    public void asks(String name, SourcePosition place) {
        if (asked.size() < MOST_NAMES) {
            asked.putIfAbsent(name, place);
        }
    }

    public void assigns(String name, boolean onReceive) {
        if (assigned.size() < MOST_NAMES) {
            assigned.add(name);
        }
        if (onReceive) {
            assignedOnReceive.add(name);
        }
    }

    /** Some process reads {@code this.name} as it computes, rather than as part of an action. */
    public void readsBetweenSteps() {
        isReadBetweenSteps = true;
    }

    public boolean isReadBetweenSteps() {
        return isReadBetweenSteps;
    }

    public void assignsOnSend(String name) {
        assignedOnSend.add(name);
    }

    /** Whether the {@code set} of a {@code send} or a {@code receive} can change an attribute. */
    public boolean isAssignedByMessage(String name) {
        return assignedOnReceive.contains(name) || assignedOnSend.contains(name);
    }

    /** The attributes that a message can change, by the {@code set} of a {@code receive}. */
    public Set<String> assignedOnReceive() {
        return assignedOnReceive;
    }

    /** A warning, with its place, for each attribute that is asked about though no node declares or sets it. */
    public List<String> warnings(NetSpec net) {
        List<String> warnings = new ArrayList<>();
        if (!asked.isEmpty()) {
            Set<String> known = known(net);
            asked.forEach((name, place) -> {
                if (!known.contains(name)) {
                    warnings.add(place + ": " + unknown(name, known));
                }
            });
        }
        return warnings;
    }

    /** As {@link #warnings}, for the names in one predicate that reaches a running net. */
    public List<String> warnings(NetSpec net, List<String> names) {
        return names.stream()
                .filter(name -> !net.attributeNames().contains(name) && !assigned.contains(name))
                .distinct()
                .map(name -> unknown(name, known(net)))
                .toList();
    }

    /** Says whether this is the first time that a warning comes up. */
    public boolean isNew(String warning) {
        return warned.size() < MOST_NAMES && warned.add(warning);
    }

    private Set<String> known(NetSpec net) {
        Set<String> known = new TreeSet<>(assigned);
        known.addAll(net.attributeNames());
        return known;
    }

    private static String unknown(String name, Set<String> known) {
        return "no node declares or sets the attribute '" + TextEscapes.printable(name) + "'"
                + SpellingSuggestions.hint(name, known);
    }
}
