package org.klaim.calculi.internal.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.klaim.calculi.internal.claims.CalculusFile;
import org.klaim.calculi.internal.semantics.Reductions.Step;
import org.klaim.calculi.internal.semantics.TermInCalculus;
import org.klaim.calculi.internal.semantics.TermSpace;
import org.klaim.calculi.internal.semantics.WorkBudget;
import org.klaim.calculi.internal.syntax.TermPrinter;
import org.klaim.calculi.internal.term.CalculusTerm;
import org.klaim.calculi.internal.term.Name;
import org.klaim.calculi.internal.term.TermLimitException;
import org.klaim.calculi.internal.term.TermPartVisitor;

/** What must hold of the terms of every calculus, tried on seeded random ones. */
public final class TermProperties {
    /** {@code -Dklaim.calculi.rounds=50} makes every property test that many times as long. */
    private static final int ROUNDS = Integer.getInteger("klaim.calculi.rounds", 1);

    private static final int STEPS = 4;

    private TermProperties() {}

    /** Runs a test with each of so many seeds, and names the seed that fails. */
    public static void forSeeds(int count, Consumer<Random> test) {
        for (int seed = 0; seed < count * ROUNDS; seed++) {
            try {
                test.accept(new Random(seed * 0x9E3779B97F4A7C15L));
            } catch (AssertionError | RuntimeException e) {
                throw new AssertionError("with seed " + seed + ": " + e.getMessage(), e);
            }
        }
    }

    /**
     * For random terms and those along a run of each: printing and then parsing changes nothing, normalizing twice
     * changes nothing, and a term with other bound names and in another order has the same barbs and reductions.
     */
    public static void check(Claims claims, int count, Function<Random, String> randomTerm) {
        forSeeds(count, random -> {
            CalculusFile file = claims.parse("");
            check(file, file.term(randomTerm.apply(random)), random);
        });
    }

    /** The same term with new bound names, and with its multisets and restrictions in a random order. */
    public static <T extends CalculusTerm> T shuffled(T term, Random random) {
        return new Shuffler(random).term(term);
    }

    private static <T extends CalculusTerm> void check(CalculusFile file, TermInCalculus<T> start, Random random) {
        TermSpace<T> space = new TermSpace<>(start.calculus(), Claims.smallBudget());
        T term = start.term();
        try {
            for (int i = 0; i < STEPS; i++) {
                String text = new TermPrinter().print(start.calculus(), term);
                T parsed = start.calculus().termType().cast(file.term(text).term());
                assertThat(space.form(parsed)).as("parsing %s", text).isEqualTo(space.form(term));

                T normal = space.normal(term);
                T other = space.normal(shuffled(parsed, random));
                assertThat(space.form(normal)).as("normalizing %s", text).isEqualTo(space.form(term));
                assertThat(space.form(other)).as("shuffling %s", text).isEqualTo(space.form(term));
                assertThat(start.calculus().comparedBarbs(other))
                        .as("the barbs of %s", text)
                        .isEqualTo(start.calculus().comparedBarbs(normal));
                assertThat(steps(space, other)).as("the steps of %s", text).isEqualTo(steps(space, normal));

                List<Step<T>> steps = space.distinctSteps(normal);
                steps.forEach(step -> assertThat(step.describe()).isNotBlank());
                term = steps.isEmpty()
                        ? normal
                        : steps.get(random.nextInt(steps.size())).target();
            }
        } catch (TermLimitException | WorkBudget.Exhausted grewTooLarge) {
            // The terms before it have been checked.
        }
    }

    private static <T extends CalculusTerm> Set<List<Object>> steps(TermSpace<T> space, T normal) {
        return space.distinctSteps(normal).stream()
                .map(step -> List.<Object>of(Optional.ofNullable(step.label()), space.form(step.target())))
                .collect(Collectors.toSet());
    }

    private static final class Shuffler implements TermPartVisitor {
        private final Random random;
        private final List<Name> binders = new ArrayList<>();
        private final List<Name> renamed = new ArrayList<>();

        Shuffler(Random random) {
            this.random = random;
        }

        @Override
        public Name name(Name name) {
            return binders.contains(name) ? renamed.get(binders.lastIndexOf(name)) : name;
        }

        @Override
        public Name bind(Name name) {
            binders.add(name);
            renamed.add(name.renewed());
            return renamed.getLast();
        }

        @Override
        public List<Name> bindAll(List<Name> names) {
            return shuffle(TermPartVisitor.super.bindAll(names));
        }

        @Override
        public <T extends CalculusTerm> List<T> multiset(List<T> terms) {
            return shuffle(terms(terms));
        }

        @Override
        @SuppressWarnings("unchecked") // Renaming keeps the sort of a term.
        public <T extends CalculusTerm> T term(T term) {
            int outer = binders.size();
            T result = (T) term.rebuild(this);
            binders.subList(outer, binders.size()).clear();
            renamed.subList(outer, renamed.size()).clear();
            return result;
        }

        private <E> List<E> shuffle(List<E> items) {
            List<E> copy = new ArrayList<>(items);
            Collections.shuffle(copy, random);
            return copy;
        }
    }
}
