package org.klaim.check.internal.properties;

import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.klaim.check.internal.state.CanonicalNaming;
import org.klaim.check.internal.state.FactMultiset;
import org.klaim.check.internal.state.InternedFact;
import org.klaim.check.internal.state.StateFact;
import org.klaim.check.internal.state.TupleStatus;
import org.klaim.internal.lang.run.Builtin;
import org.klaim.internal.lang.run.CompiledProperty;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.model.Property;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.value.TupleValue;
import org.klaim.internal.value.Wildcard;

/** The part of a state that some properties, or an observer, can see. */
public final class VisibleState {
    /** What a view is for. Each fact caches, for each role, whether the view includes it. */
    public enum Role {
        EVERY_STATE(0),
        AT_REST(2),
        OBSERVER(4),
        LIVENESS(6);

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
    private boolean attributes;
    private boolean processes;

    private VisibleState(Role role) {
        shift = role.shift;
    }

    public static VisibleState of(Role role, List<Property> properties, NetSpec net) {
        VisibleState visibleState = new VisibleState(role);
        Set<Loc> symmetric = new HashSet<>();
        net.symmetricFamilies().forEach(family -> symmetric.addAll(family.members()));
        for (Property property : properties) {
            Stream.of(property.expression(), property.after())
                    .filter(Objects::nonNull)
                    .forEach(expression -> visibleState.include((CompiledProperty) expression, net, symmetric));
        }
        return visibleState;
    }

    /** What is seen of one symmetric node counts as seen of them all, so that a view can be permuted. */
    private void include(CompiledProperty expression, NetSpec net, Set<Loc> symmetric) {
        expression.forEachLook(net, (where, template) -> {
            Object[] fields = template.fields().stream()
                    .map(field -> mentions(field, symmetric) ? Wildcard.ANY : field)
                    .toArray();
            queries.add(new TupleQuery(symmetric.contains(where) ? null : where, TemplateValue.of(fields)));
        });
        nodes |= expression.uses(Builtin.ALIVE);
        attributes |= expression.readsAttributes();
        links |= expression.uses(Builtin.LINKED);
        processes |= expression.uses(Builtin.BLOCKED);
    }

    private static boolean mentions(Object field, Set<Loc> nodes) {
        return !nodes.isEmpty()
                && CanonicalNaming.localities(field, Loc::home).stream().anyMatch(nodes::contains);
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
            case StateFact.Stored(Loc where, TupleValue tupleValue, TupleStatus status) ->
                !status.isHidden()
                        && queries.stream()
                                .anyMatch(query -> (query.where == null || query.where.equals(where))
                                        && (query.template == null || query.template.matches(tupleValue)));
            case StateFact.Down(Loc node) -> seesNode(node);
            case StateFact.LinkChange change -> links;
            case StateFact.ChangedAttributes changed -> attributes;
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
