package org.klaim.internal.lang.run;

import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.model.NetView;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TemplateValue;

/** A compiled property or measure, which can also say what it may look at. */
public final class CompiledProperty implements Function<NetView, Object> {
    /**
     * One {@code readall} as it is written, in the property or in a function that it calls.
     *
     * @param slots how many its terms may use
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
    public record Look(CompiledExpr target, CompiledExpr[] fields, int slots) {}

    private final CompiledExpr term;
    private final int slots;
    private final List<Look> looks;
    private final Set<Builtin> functions;
    private final boolean readsAttributes;

    public CompiledProperty(
            CompiledExpr term, int slots, List<Look> looks, Set<Builtin> functions, boolean readsAttributes) {
        this.readsAttributes = readsAttributes;
        this.term = term;
        this.slots = slots;
        this.looks = List.copyOf(looks);
        this.functions = Set.copyOf(functions);
    }

    @Override
    public Object apply(NetView view) {
        return term.value(new EvaluationContext(slots, view));
    }

    public boolean readsAttributes() {
        return readsAttributes;
    }

    public boolean uses(Builtin function) {
        return functions.contains(function);
    }

    /** Gives a locality, or null for any, and a template, for all the tuples that can bear on the value. */
    public void forEachLook(NetSpec net, BiConsumer<@Nullable Loc, TemplateValue> action) {
        for (Look look : looks) {
            EvaluationContext env = new EvaluationContext(look.slots, net.limits(), net);
            action.accept(env.guess(look.target) instanceof Loc loc ? loc : null, env.guess(look.fields));
        }
    }
}
