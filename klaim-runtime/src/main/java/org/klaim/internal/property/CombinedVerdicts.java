package org.klaim.internal.property;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.klaim.internal.model.Property;
import org.klaim.internal.story.Verdict;

/** Combines the verdicts of many runs of one net. Not thread-safe. */
public final class CombinedVerdicts {
    private final Map<String, Verdict> verdicts = new LinkedHashMap<>();

    public void add(List<Verdict> run) {
        for (Verdict verdict : run) {
            if (verdict.property().kind() != Property.Kind.MEASURE) {
                verdicts.merge(verdict.property().name(), verdict, CombinedVerdicts::moreDecisive);
            }
        }
    }

    /** The properties, without the measures. */
    public List<Verdict> verdicts() {
        return List.copyOf(verdicts.values());
    }

    /** One run can break a property or witness a {@code sometimes}; the other verdict takes all runs. */
    private static Verdict moreDecisive(Verdict a, Verdict b) {
        return weight(b) > weight(a) ? b : a;
    }

    private static int weight(Verdict verdict) {
        if (!(verdict.value() instanceof Boolean holds)) {
            return 1;
        }
        return holds == (verdict.property().kind() == Property.Kind.SOMETIMES) ? 2 : 0;
    }
}
