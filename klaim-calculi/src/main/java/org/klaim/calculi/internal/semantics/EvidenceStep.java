package org.klaim.calculi.internal.semantics;

import java.util.List;

/**
 * One step of the evidence for an answer: a sentence, and the terms that it leads to. A terminal prints the steps in
 * order, and a report plays them.
 *
 * @param depth how far to indent it, where the evidence branches
 * @param follows whether its terms come from those of an earlier step, as in a run, rather than stand by themselves
 */
public record EvidenceStep(int depth, String text, List<Shown> terms, boolean follows) {
    /** A term with its role, such as "left", which is empty if there is only one term. */
    public record Shown(String role, TermInCalculus<?> term) {}

    public EvidenceStep(int depth, String text, List<Shown> terms) {
        this(depth, text, terms, false);
    }

    public static EvidenceStep of(String text) {
        return new EvidenceStep(0, text, List.of());
    }

    public static EvidenceStep of(String text, TermInCalculus<?> term) {
        return new EvidenceStep(0, text, List.of(new Shown("", term)));
    }

    public static EvidenceStep of(String text, TermInCalculus<?> left, TermInCalculus<?> right) {
        return new EvidenceStep(0, text, List.of(new Shown("left", left), new Shown("right", right)));
    }

    public EvidenceStep indented(int levels) {
        return new EvidenceStep(depth + levels, text, terms, follows);
    }

    public EvidenceStep following() {
        return new EvidenceStep(depth, text, terms, true);
    }
}
