package org.klaim.check.internal.properties;

import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;
import org.klaim.check.internal.state.FactMultiset;
import org.klaim.check.internal.state.InternedFact;
import org.klaim.check.internal.state.StateFact;
import org.klaim.internal.lang.run.Builtin;
import org.klaim.internal.lang.run.CompiledProperty;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.model.Property;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.value.TupleValue;

/** The part of a state that some properties, or an observer, can see. */
public final class VisibleState {
    /** What a view is for. Each fact caches, for each role, whether the view includes it. */
    public enum Role {
        EVERY_STATE(0),
        AT_REST(2),
        OBSERVER(4);

        /** Where its two bits are in {@link InternedFact#visibilityBits}: one for "known", one for "seen". */
        private final int shift;

        Role(int shift) {
            this.shift = shift;
        }
    }

    private record TupleQuery(@Nullable Loc where, @Nullable TemplateValue template) {}

    private final int shift;
    private final Set<TupleQuery> queries = new LinkedHashSet<>();
    private boolean nodes;
    private boolean links;
    private boolean processes;

    private VisibleState(Role role) {
        shift = role.shift;
    }

    public static VisibleState of(Role role, List<Property> properties, NetSpec net) {
        VisibleState visibleState = new VisibleState(role);
        for (Property property : properties) {
            CompiledProperty compiled = (CompiledProperty) property.expression();
            compiled.forEachLook(net, (where, template) -> visibleState.queries.add(new TupleQuery(where, template)));
            visibleState.nodes |= compiled.uses(Builtin.ALIVE);
            visibleState.links |= compiled.uses(Builtin.LINKED);
            visibleState.processes |= compiled.uses(Builtin.BLOCKED);
        }
        return visibleState;
    }

    /** All the tuples of some nodes. */
    public static VisibleState of(Collection<Loc> observed) {
        VisibleState visibleState = new VisibleState(Role.OBSERVER);
        observed.forEach(node -> visibleState.queries.add(new TupleQuery(node, null)));
        return visibleState;
    }

    public boolean countsProcesses() {
        return processes;
    }

    /** The facts of a state that bear on what is seen, but for its processes. */
    public FactMultiset view(FactMultiset state) {
        return state.filter(this::sees);
    }

    private boolean sees(InternedFact item) {
        int known = item.visibilityBits >> shift & 3;
        if (known == 0) {
            known = sees(item.fact()) ? 3 : 1;
            item.visibilityBits |= known << shift;
        }
        return known == 3;
    }

    private boolean sees(StateFact fact) {
        return switch (fact) {
            case StateFact.Stored(Loc where, TupleValue tupleValue) ->
                queries.stream()
                        .anyMatch(query -> (query.where == null || query.where.equals(where))
                                && (query.template == null || query.template.matches(tupleValue)));
            case StateFact.Down(Loc node) -> seesNode(node);
            case StateFact.LinkChange change -> links;
            default -> false;
        };
    }

    public boolean seesLinks() {
        return links;
    }

    /** Whether some tuples that are looked at pass a test, which gets null for any locality or any template. */
    public boolean seesTuples(BiPredicate<@Nullable Loc, @Nullable TemplateValue> test) {
        return queries.stream().anyMatch(query -> test.test(query.where, query.template));
    }

    /** Whether it shows when a node, or with null any node, goes down or comes up. */
    public boolean seesNode(@Nullable Loc node) {
        return nodes
                || queries.stream()
                        .anyMatch(query -> query.where == null || node == null || query.where.node() == node.node());
    }
}
