package org.klaim.calculi.internal.ambients;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.ambients.AmbientMessage.Grant;
import org.klaim.calculi.internal.ambients.AmbientMessage.Move;
import org.klaim.calculi.internal.ambients.AmbientMessage.Verb;
import org.klaim.calculi.internal.ambients.AmbientMessage.Word;
import org.klaim.calculi.internal.ambients.AmbientPrefix.Exercise;
import org.klaim.calculi.internal.ambients.AmbientPrefix.Input;
import org.klaim.calculi.internal.ambients.AmbientPrefix.Output;
import org.klaim.calculi.internal.ambients.AmbientTerm.Ambient;
import org.klaim.calculi.internal.ambients.AmbientTerm.Guarded;
import org.klaim.calculi.internal.ambients.AmbientTerm.Normal;
import org.klaim.calculi.internal.ambients.AmbientTerm.Parallel;
import org.klaim.calculi.internal.term.CanonicalForms;
import org.klaim.calculi.internal.term.Name;
import org.klaim.calculi.internal.term.Substitution;

/** The reduction rules of all three ambient calculi. A calculus has those whose capabilities its grammar allows. */
final class AmbientRules {
    /** A part, with its place among the parts of its level. */
    private record Placed<P extends AmbientTerm>(P part, List<AmbientTerm> level, int index) {
        List<AmbientTerm> replacedBy(AmbientTerm... replacement) {
            return replacedIn(level, replacement);
        }

        List<AmbientTerm> replacedIn(List<AmbientTerm> changedLevel, AmbientTerm... replacement) {
            List<AmbientTerm> result = new ArrayList<>(changedLevel);
            result.set(index, new Parallel(List.of(replacement)));
            return result;
        }
    }

    private static final int NONE = -1;

    private final AmbientNormalizer normalizer;
    private final KindErrors errors;
    private final CanonicalForms forms;

    AmbientRules(AmbientNormalizer normalizer, KindErrors errors, CanonicalForms forms) {
        this.normalizer = normalizer;
        this.errors = errors;
        this.forms = forms;
    }

    void forEachRedex(Normal term, Consumer<AmbientRedex> visit) {
        level(term.parts(), ProcessType.TOP, visit);
    }

    private void level(List<AmbientTerm> parts, Name group, Consumer<AmbientRedex> visit) {
        for (Placed<Guarded> actor : prefixes(parts)) {
            switch (actor.part().prefix()) {
                case Output output -> communicate(actor, output, visit);
                case Exercise(Grant grant) -> grant(actor, grant, visit);
                case Exercise(Move move) when move.verb() == Verb.OPEN -> open(actor, move, visit);
                case Exercise(Move move) when move.verb() == Verb.DOWN -> down(actor, move, group, visit);
                default -> {}
            }
        }
        for (Placed<Ambient> placed : ambients(parts)) {
            Ambient ambient = placed.part();
            forEachMove(ambient, Verb.IN, (actor, move) -> in(placed, actor, move, visit));
            forEachMove(ambient, Verb.TO, (actor, move) -> to(placed, actor, move, visit));
            for (Placed<Ambient> child : ambients(ambient.content())) {
                forEachMove(child.part(), Verb.OUT, (actor, move) -> out(placed, child, actor, move, visit));
                forEachMove(child.part(), Verb.UP, (actor, move) -> up(placed, child, actor, move, visit));
            }
            level(
                    ambient.content(),
                    groupOf(ambient),
                    redex -> visit.accept(redex.within(content -> placed.replacedBy(ambient.holding(content)))));
        }
    }

    /** (R-in) {@code n[in m. P | Q] | m[R] -> m[n[P | Q] | R]}. */
    private void in(Placed<Ambient> n, Placed<Guarded> actor, Move move, Consumer<AmbientRedex> visit) {
        for (Placed<Ambient> m : targets(n.level(), n.index(), move.target(), move.group())) {
            crossed(m.part(), n.part())
                    .ifPresent(paid -> visit.accept(new AmbientRedex(
                            actor.part(),
                            n.part(),
                            m.part(),
                            () -> m.replacedIn(
                                    n.replacedBy(), paid.plus(n.part().holding(continued(actor)))))));
        }
    }

    /** (R-out) {@code m[n[out m. P | Q] | R] -> n[P | Q] | m[R]}. */
    private void out(
            Placed<Ambient> m, Placed<Ambient> n, Placed<Guarded> actor, Move move, Consumer<AmbientRedex> visit) {
        if (isTarget(m.part(), move.target(), move.group())) {
            crossed(m.part(), n.part())
                    .ifPresent(paid -> visit.accept(new AmbientRedex(
                            actor.part(),
                            n.part(),
                            m.part(),
                            () -> m.replacedBy(n.part().holding(continued(actor)), paid.holding(n.replacedBy())))));
        }
    }

    /** (R-open) {@code open n. P | n[Q] -> P | Q}. */
    private void open(Placed<Guarded> actor, Move move, Consumer<AmbientRedex> visit) {
        for (Placed<Ambient> n : targets(actor.level(), NONE, move.target(), move.group())) {
            visit.accept(new AmbientRedex(
                    actor.part(),
                    null,
                    n.part(),
                    () -> n.replacedIn(continued(actor), new Parallel(n.part().content()))));
        }
    }

    /** (R-to) {@code n[to m. P | Q] | m[R] -> n[Q] | m[P | R]}. */
    private void to(Placed<Ambient> n, Placed<Guarded> actor, Move move, Consumer<AmbientRedex> visit) {
        for (Placed<Ambient> m : targets(n.level(), n.index(), move.target(), move.group())) {
            visit.accept(new AmbientRedex(
                    actor.part(),
                    n.part(),
                    m.part(),
                    () -> m.replacedIn(
                            n.replacedBy(n.part().holding(leftBehind(actor))),
                            m.part().plus(actor.part().next()))));
        }
    }

    /** (R-down) {@code down m. P | m[Q] -> m[P | Q]}. */
    private void down(Placed<Guarded> actor, Move move, Name group, Consumer<AmbientRedex> visit) {
        for (Placed<Ambient> m : targets(actor.level(), NONE, move.target(), move.group())) {
            for (Ambient paid : entered(m.part(), group, move)) {
                visit.accept(new AmbientRedex(
                        actor.part(),
                        null,
                        m.part(),
                        () -> m.replacedIn(
                                leftBehind(actor), paid.plus(actor.part().next()))));
            }
        }
    }

    /** (R-up) {@code m[n[up m. P | R] | Q] -> m[n[R] | Q | P]}. */
    private void up(
            Placed<Ambient> m, Placed<Ambient> n, Placed<Guarded> actor, Move move, Consumer<AmbientRedex> visit) {
        if (isTarget(m.part(), move.target(), move.group())) {
            for (Ambient paid : entered(m.part(), groupOf(n.part()), move)) {
                visit.accept(new AmbientRedex(
                        actor.part(),
                        n.part(),
                        m.part(),
                        () -> m.replacedBy(paid.holding(n.replacedBy(
                                n.part().holding(leftBehind(actor)),
                                actor.part().next())))));
            }
        }
    }

    /** (R-addc) and (R-adde): {@code addc g in m. P | m[c, e || R] -> P | m[c + g, e || R]}. */
    private void grant(Placed<Guarded> actor, Grant grant, Consumer<AmbientRedex> visit) {
        Name grantee = ((Word) grant.grantee()).name();
        Rights offered = grant.rights();
        for (Placed<Ambient> m : targets(actor.level(), NONE, grant.target(), grant.group())) {
            Permits before = (Permits) m.part().header();
            Optional<Permits> after = offered == null
                    ? Optional.of(before.grantCrossing(grantee, grant.count()))
                    : offered.meet(before.type().rights())
                            .map(rights -> before.grantEntering(new ProcessType(grantee, rights), grant.count()));
            after.ifPresent(permits -> visit.accept(new AmbientRedex(
                    actor.part(),
                    null,
                    m.part(),
                    () -> m.replacedIn(continued(actor), m.part().with(permits)))));
        }
    }

    /** (R-comm) {@code (x). P | <M>. Q -> P{M/x} | Q}. */
    private void communicate(Placed<Guarded> sender, Output output, Consumer<AmbientRedex> visit) {
        Predicate<Guarded> meets = part -> part.prefix() instanceof Input input
                && input.variables().size() == output.messages().size();
        for (Placed<Guarded> receiver : distinct(sender.level(), NONE, Guarded.class, meets)) {
            visit.accept(new AmbientRedex(
                    sender.part(),
                    null,
                    null,
                    () -> receiver.replacedIn(
                            continued(sender), remainder(receiver.part()), received(receiver.part(), output))));
        }
    }

    private AmbientTerm received(Guarded receiver, Output output) {
        List<Name> variables = ((Input) receiver.prefix()).variables();
        Substitution values = new Substitution();
        for (int i = 0; i < variables.size(); i++) {
            values.with(variables.get(i), output.messages().get(i));
        }
        AmbientTerm next = values.apply(receiver.next());
        return next.equals(receiver.next()) ? receiver.next() : normalizer.afresh(next);
    }

    /** The level of a prefix that has acted, with what followed it. */
    private static List<AmbientTerm> continued(Placed<Guarded> actor) {
        return actor.replacedBy(remainder(actor.part()), actor.part().next());
    }

    /** The level of a prefix that has sent what followed it elsewhere. */
    private static List<AmbientTerm> leftBehind(Placed<Guarded> actor) {
        return actor.replacedBy(remainder(actor.part()));
    }

    private static AmbientTerm remainder(Guarded actor) {
        return actor.replicated() ? actor : AmbientTerm.NIL;
    }

    /** An ambient after another has crossed its wall; empty if that takes a permit which it lacks. */
    private static Optional<Ambient> crossed(Ambient wall, Ambient mover) {
        return wall.header() instanceof Permits permits
                ? permits.afterCrossing(groupOf(mover)).map(wall::with)
                : Optional.of(wall);
    }

    private static List<Ambient> entered(Ambient target, Name from, Move move) {
        return ((Permits) target.header())
                .afterEntering(from, Objects.requireNonNull(move.rights())).stream()
                        .map(target::with)
                        .toList();
    }

    private static Name groupOf(Ambient ambient) {
        return ambient.header() instanceof Permits permits ? permits.type().group() : ProcessType.TOP;
    }

    private static boolean isTarget(Ambient ambient, AmbientMessage name, @Nullable Name group) {
        return ambient.name().equals(name) && (group == null || group.equals(groupOf(ambient)));
    }

    private void forEachMove(Ambient ambient, Verb verb, BiConsumer<Placed<Guarded>, Move> visit) {
        Predicate<Guarded> wanted = part -> part.prefix() instanceof Exercise(Move move) && move.verb() == verb;
        for (Placed<Guarded> actor : distinct(ambient.content(), NONE, Guarded.class, wanted)) {
            visit.accept(actor, (Move) ((Exercise) actor.part().prefix()).capability());
        }
    }

    private List<Placed<Guarded>> prefixes(List<AmbientTerm> level) {
        return distinct(level, NONE, Guarded.class, part -> true);
    }

    private List<Placed<Ambient>> ambients(List<AmbientTerm> level) {
        return distinct(level, NONE, Ambient.class, part -> !part.content().isEmpty());
    }

    private List<Placed<Ambient>> targets(
            List<AmbientTerm> level, int except, AmbientMessage name, @Nullable Name group) {
        return distinct(level, except, Ambient.class, part -> isTarget(part, name, group));
    }

    /** The wanted parts that are not in error. Of parts that are alike, only one needs to act. */
    private <P extends AmbientTerm> List<Placed<P>> distinct(
            List<AmbientTerm> level, int except, Class<P> sort, Predicate<P> wanted) {
        List<Placed<P>> found = new ArrayList<>(0);
        for (int i = 0; i < level.size(); i++) {
            AmbientTerm part = level.get(i);
            if (i != except
                    && sort.isInstance(part)
                    && wanted.test(sort.cast(part))
                    && errors.of(part).isEmpty()) {
                found.add(new Placed<>(sort.cast(part), level, i));
            }
        }
        if (found.size() > 1) {
            Set<Integer> seen = new HashSet<>();
            found.removeIf(placed -> !seen.add(forms.of(placed.part())));
        }
        return found;
    }
}
