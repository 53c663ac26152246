package org.klaim.calculi.internal.semantics;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Whether a claim holds, fails or is open, and why.
 *
 * @param reason a clause that states what was found, so that it also suits the negated claim: "this run reaches a term
 *     that shows b". For an open claim it names the limit.
 */
public record ClaimAnswer(Truth truth, String reason, List<EvidenceStep> evidence) {
    /** The three answers. Only what is proved holds or fails. */
    public enum Truth {
        HOLDS,
        FAILS,
        OPEN
    }

    public static ClaimAnswer of(boolean holds, String reason, List<EvidenceStep> evidence) {
        return new ClaimAnswer(holds ? Truth.HOLDS : Truth.FAILS, reason, evidence);
    }

    public static ClaimAnswer holds(String reason) {
        return of(true, reason, List.of());
    }

    public static ClaimAnswer fails(String reason, List<EvidenceStep> evidence) {
        return of(false, reason, evidence);
    }

    public static ClaimAnswer open(String limit) {
        return new ClaimAnswer(Truth.OPEN, limit, List.of());
    }

    /** Open for several reasons. Of those that differ only in a count, the first is told. */
    public static ClaimAnswer open(List<String> limits) {
        Map<String, String> kinds = new LinkedHashMap<>();
        limits.forEach(limit -> kinds.putIfAbsent(limit.replaceAll("[0-9][0-9,]*", ""), limit));
        return open(String.join(", and ", kinds.values()));
    }

    public boolean holds() {
        return truth == Truth.HOLDS;
    }

    public boolean fails() {
        return truth == Truth.FAILS;
    }

    public boolean isOpen() {
        return truth == Truth.OPEN;
    }

    public ClaimAnswer negated() {
        return isOpen() ? this : of(fails(), reason, evidence);
    }

    /** The same answer, with steps before its evidence, such as the context that the terms were put in. */
    public ClaimAnswer after(List<EvidenceStep> first) {
        return new ClaimAnswer(
                truth, reason, Stream.concat(first.stream(), evidence.stream()).toList());
    }

    /** A count with its noun, as in "1 state" and "1,024 states". */
    public static String count(long count, String noun) {
        return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
    }
}
