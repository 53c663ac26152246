package org.klaim.internal.api;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.klaim.Branch;
import org.klaim.Locality;
import org.klaim.Selection;
import org.klaim.Tuple;
import org.klaim.Where;
import org.klaim.internal.lang.PredicateReader;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.AttributeExpr;
import org.klaim.internal.model.AttributeUpdate;
import org.klaim.internal.model.AttributeUsage;
import org.klaim.internal.model.Attributes;
import org.klaim.internal.model.PredicateText;
import org.klaim.internal.model.UnresolvedBranch;
import org.klaim.internal.text.DecodingOptions;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TemplateValue;

/** Turns the arguments of the Java API into {@code select}s and actions on attributes, and reads their results. */
record AttributeActionFactory(ActionSubmitter caller, ActionFactory actions) {
    Action send(Where to, Object[] fields) {
        return own(Action.Send.of(actions.tupleValue(fields), onOthers(PublicTypeConverter.predicate(to))));
    }

    Action receive(Where from, Object[] template) {
        return own(receive(PublicTypeConverter.predicate(from), actions.pattern(template)));
    }

    Action await(Where condition) {
        return own(await(PublicTypeConverter.predicate(condition)));
    }

    Action set(Map<String, ?> attributes) {
        List<AttributeUpdate> updates = new ArrayList<>();
        new TreeMap<>(attributes).forEach((name, value) -> {
            // In a list, so that a record stays one value.
            Object checked =
                    actions.tupleValue(Collections.singletonList(value)).get(0);
            updates.add(new AttributeUpdate(
                    PredicateReader.attributeName(name), new AttributeExpr.Constant(((List<?>) checked).getFirst())));
            actions.net().library().attributeUsage().assigns(name, false);
        });
        return own(new Action.Await(AttributeExpr.Constant.TRUE, updates));
    }

    Action read() {
        return new Action.ReadAttributes(self());
    }

    Action select(Branch[] branches) {
        if (branches.length == 0) {
            throw new IllegalArgumentException("a select needs a branch to wait for");
        }
        return new Action.Select(Arrays.stream(branches)
                .map(PublicTypeConverter::branch)
                .map(this::branch)
                .toList());
    }

    static Selection selection(ActionResult result) {
        ActionResult.Selected selected = (ActionResult.Selected) result;
        return new Selection(
                selected.branch(), ActionFactory.tupleIfAny(selected.result()).orElseGet(Tuple::of));
    }

    static Map<String, Object> attributes(ActionResult result) {
        return PublicTypeConverter.attributes(Attributes.fromTuple(((ActionResult.Found) result).tupleValue()));
    }

    private Action branch(UnresolvedBranch branch) {
        Loc place = switch (branch.place()) {
            case null -> actions.target();
            case String name -> actions.loc(caller.self(), name);
            default -> actions.loc((Locality) PublicTypeConverter.export(branch.place()));
        };
        TemplateValue pattern = actions.checked(branch.pattern());
        return switch (branch.kind()) {
            case IN -> new Action.Query(Action.Verb.IN, place, pattern);
            case READ -> new Action.Query(Action.Verb.READ, place, pattern);
            case DOWN -> new Action.Down(place);
            case RECEIVE -> receive(branch.predicate(), pattern);
            case AWAIT -> await(branch.predicate());
        };
    }

    private Action.Receive receive(PredicateText from, TemplateValue pattern) {
        return new Action.Receive(AttributeExpr.Constant.TRUE, pattern, onOthers(from), List.of());
    }

    private Action.Await await(PredicateText condition) {
        actions.checkLocalities(condition.values().toArray());
        return new Action.Await(warned(PredicateReader.onSelf(actions.net(), caller.self(), condition)), List.of());
    }

    private AttributeExpr onOthers(PredicateText predicate) {
        if (predicate.equals(PredicateText.TRUE)) {
            return AttributeExpr.Constant.TRUE;
        }
        actions.checkLocalities(predicate.values().toArray());
        return warned(PredicateReader.onOthers(actions.net(), caller.self(), predicate));
    }

    /** Warns, once, of each attribute that nobody has. A client cannot tell. */
    private AttributeExpr warned(AttributeExpr predicate) {
        AttributeUsage usage = actions.net().library().attributeUsage();
        if (caller instanceof CallSubmitter) {
            usage.warnings(actions.net(), predicate.names()).stream()
                    .filter(usage::isNew)
                    .forEach(DecodingOptions.DEFAULT.warnings());
        }
        return predicate;
    }

    /** An agent acts at its node. Any other caller may be on another host. */
    private Action own(Action.Guarded action) {
        Loc self = self();
        return caller instanceof CallSubmitter local && local.process.code() != null
                ? action
                : new Action.Delegate(self, action);
    }

    private Loc self() {
        if (!actions.target().equals(caller.self())) {
            throw new IllegalArgumentException("messages and attributes belong to the node that acts, " + caller.self()
                    + "; leave out at(\"" + actions.target() + "\")");
        }
        return caller.self();
    }
}
