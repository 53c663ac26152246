package org.klaim.calculi.internal.klaim;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.klaim.KlaimTerm.Action;
import org.klaim.calculi.internal.klaim.KlaimTerm.Binding;
import org.klaim.calculi.internal.klaim.KlaimTerm.Eval;
import org.klaim.calculi.internal.klaim.KlaimTerm.In;
import org.klaim.calculi.internal.klaim.KlaimTerm.Out;
import org.klaim.calculi.internal.klaim.KlaimTerm.Site;
import org.klaim.calculi.internal.term.CalculusTerm;
import org.klaim.calculi.internal.term.Name;
import org.klaim.calculi.internal.term.TermPartVisitor;

/** Gives {@code self} and each {@code $x} the meaning that they have at one node: the function E of K Table 2. */
final class AllocationEnvironment implements TermPartVisitor {
    private final Site site;
    private boolean undefined;

    private AllocationEnvironment(Site site) {
        this.site = site;
    }

    /** The action with its target and its fields evaluated; null if it uses a variable that the node does not bind. */
    static @Nullable Action evaluate(Action action, Site site) {
        AllocationEnvironment environment = new AllocationEnvironment(site);
        Name target = environment.name(Objects.requireNonNullElse(action.target(), site.name()));
        Action evaluated = switch (action) {
            case Out out -> new Out(environment.terms(out.fields()), target, out.next());
            case In in -> new In(in.removes(), environment.terms(in.template()), target, in.next());
            case Eval eval -> new Eval(eval.code(), target, eval.next());
            default -> action;
        };
        return environment.undefined ? null : evaluated;
    }

    @Override
    public Name name(Name name) {
        if (!KlaimDialect.KLAIM.isVariable(name)) {
            return name;
        }
        for (Binding binding : site.bindings()) {
            if (binding.variable().equals(name.text())) {
                return binding.value();
            }
        }
        undefined |= !name.equals(KlaimDialect.SELF);
        return site.name();
    }

    /** No binder can capture: a meaning is a free name, or a restricted one that was renewed when it was lifted. */
    @Override
    public Name bind(Name name) {
        return name;
    }

    /** Code in a tuple is closed at its sender, except for what it sends by {@code eval}. */
    @Override
    @SuppressWarnings("unchecked") // Evaluation keeps the form of a term.
    public <T extends CalculusTerm> T term(T term) {
        return (T)
                (term instanceof Eval eval
                        ? new Eval(eval.code(), name(eval.target()), term(eval.next()))
                        : term.rebuild(this));
    }
}
