package org.klaim.calculi.internal.hobs;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.claims.CalculusFileType;
import org.klaim.calculi.internal.hobs.HobsRules.Transition;
import org.klaim.calculi.internal.hobs.HobsTerm.Compose;
import org.klaim.calculi.internal.hobs.HobsTerm.Link;
import org.klaim.calculi.internal.hobs.HobsTerm.Nil;
import org.klaim.calculi.internal.semantics.Calculus;
import org.klaim.calculi.internal.semantics.ClaimCheck;
import org.klaim.calculi.internal.semantics.Reductions;
import org.klaim.calculi.internal.semantics.WorkBudget;
import org.klaim.calculi.internal.syntax.Definitions;
import org.klaim.calculi.internal.syntax.TermPrinter;
import org.klaim.calculi.internal.syntax.TermReader;
import org.klaim.calculi.internal.term.CanonicalForms;
import org.klaim.calculi.internal.term.Subterms;
import org.klaim.calculi.internal.term.TermLimitException;

/** HOBS as a calculus of the workbench, for {@code .hobs} files: its congruence, reductions, barbs and claims. */
public final class HobsCalculus implements Calculus<HobsTerm> {
    public static final List<CalculusFileType> FILE_TYPES =
            List.of(CalculusFileType.of("hobs", HobsCalculus::new), CalculusFileType.of("lambda", LambdaCalculus::new));

    private static final String SPOKEN = "spoken";

    /** Congruent messages must be one barb, so each class keeps the text of the first that was seen. */
    private final Map<Integer, String> barbTexts = new HashMap<>();

    private final CanonicalForms messages = new CanonicalForms();
    private Definitions definitions = new Definitions();

    @Override
    public String name() {
        return "HOBS";
    }

    @Override
    public Class<HobsTerm> termType() {
        return HobsTerm.class;
    }

    @Override
    public HobsTerm read(TermReader in) {
        definitions = in.definitions();
        return HobsSyntax.read(in);
    }

    @Override
    public @Nullable String refusesParameter(String parameter) {
        return Character.isUpperCase(parameter.charAt(0))
                ? null
                : "HOBS has no names, so a parameter is a process and starts with a capital";
    }

    @Override
    public String print(HobsTerm term, TermPrinter out) {
        return HobsSyntax.print(term, out);
    }

    /** A term in the words of its file. */
    String show(HobsTerm term) {
        return definitions.printer().print(this, term);
    }

    @Override
    public HobsTerm normalize(HobsTerm term) {
        return normalize(term, true);
    }

    /** A {@code 0} leaves a composition only where it runs: further in, that could change the number of steps. */
    private static HobsTerm normalize(HobsTerm term, boolean running) {
        boolean partsRun = running && (term instanceof Compose || term instanceof Link);
        HobsTerm inner = (HobsTerm) Subterms.map(term, part -> normalize((HobsTerm) part, partsRun));
        if (!(inner instanceof Compose(List<HobsTerm> members))
                || members.stream()
                        .noneMatch(member -> member instanceof Compose || (running && member instanceof Nil))) {
            return inner;
        }
        List<HobsTerm> flat = new ArrayList<>();
        members.forEach(member -> flat.addAll(member instanceof Compose nested ? nested.members() : List.of(member)));
        flat.removeIf(member -> running && member instanceof Nil);
        return flat.isEmpty() ? new Nil() : flat.size() == 1 ? flat.getFirst() : new Compose(flat);
    }

    @Override
    public void reduce(HobsTerm term, Reductions<HobsTerm> out) {
        if (HobsRules.isBlocked(term)) {
            throw new TermLimitException(HobsGames.BLOCKED);
        }
        for (Transition step : HobsRules.transitions(term)) {
            out.add(
                    step.rule(),
                    () -> describe(step),
                    step.silent() ? null : SPOKEN,
                    step.result().get());
        }
    }

    private String describe(Transition step) {
        HobsTerm spoken = step.spoken();
        if (spoken == null) {
            return "a fed process hears its next message";
        }
        return step.silent() ? "the left of a link hears " + show(spoken) + " from the right" : "says " + show(spoken);
    }

    @Override
    public Set<String> barbs(HobsTerm term) {
        return sayable(term)
                .map(message -> barbTexts.computeIfAbsent(form(message), unused -> show(normalize(message))))
                .collect(Collectors.toCollection(TreeSet::new));
    }

    @Override
    public Predicate<HobsTerm> readBarb(TermReader in) {
        if (!in.atWordBefore("?") && in.accept("_")) {
            return term -> sayable(term).findAny().isPresent();
        }
        HobsTerm wanted = normalize(in.read(this));
        return term -> sayable(term).anyMatch(message -> form(message) == messages.of(wanted));
    }

    private static Stream<HobsTerm> sayable(HobsTerm term) {
        return HobsRules.transitions(term).stream().flatMap(step -> Stream.ofNullable(step.audible()));
    }

    private int form(HobsTerm message) {
        return messages.of(normalize(message));
    }

    @Override
    public HobsTerm weaklySimplified(HobsTerm term) {
        try {
            return normalize(FeedEvaluator.settle(term, new WorkBudget(1, 1_000_000)));
        } catch (WorkBudget.Exhausted e) {
            throw new TermLimitException("the feeds of one term take more than the limit on work");
        }
    }

    @Override
    public @Nullable ClaimCheck readClaim(HobsTerm subject, TermReader in) {
        boolean weak = in.accept("~~");
        if (!weak && !in.accept("~")) {
            return null;
        }
        HobsTerm other = in.termOf(this);
        return budget -> HobsGames.decide(this, subject, other, weak, budget);
    }
}
