package org.klaim.calculi.internal.ambients;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.klaim.calculi.internal.ambients.M3TypeInference.Result;
import org.klaim.calculi.internal.ambients.MessageType.Arrow;
import org.klaim.calculi.internal.ambients.MessageType.OfGroup;
import org.klaim.calculi.internal.semantics.ClaimAnswer;
import org.klaim.calculi.internal.semantics.ClaimCheck;
import org.klaim.calculi.internal.semantics.EvidenceStep;
import org.klaim.calculi.internal.syntax.TermReader;
import org.klaim.calculi.internal.syntax.TextSpan;
import org.klaim.calculi.internal.term.FreeNames;
import org.klaim.calculi.internal.term.Name;
import org.klaim.internal.text.SpellingSuggestions;

/** Reads and decides the claims about the principal typing of a term of M3: {@code typed} and {@code infers}. */
final class InferenceClaims {
    private static final Map<String, Function<GroupType, Set<Name>>> SETS =
            Map.of("S", GroupType::stay, "C", GroupType::cross, "E", GroupType::enter);

    /** Whether a typing has some property, and the fact that shows it. */
    private record Finding(boolean holds, String fact) {}

    /** The group that a free name, or {@code _}, has in a typing. */
    private interface GroupOf extends Function<M3Typing, Name> {}

    private final M3Calculus calculus;
    private final AmbientTerm subject;
    private final TermReader in;

    private InferenceClaims(M3Calculus calculus, AmbientTerm subject, TermReader in) {
        this.calculus = calculus;
        this.subject = subject;
        this.in = in;
    }

    static ClaimCheck typed(M3Calculus calculus, AmbientTerm subject) {
        return claim(calculus, subject, typing -> new Finding(true, "inference succeeds"));
    }

    /** Reads what follows {@code infers}. */
    static ClaimCheck read(M3Calculus calculus, AmbientTerm subject, TermReader in) {
        return claim(calculus, subject, new InferenceClaims(calculus, subject, in).property());
    }

    private static ClaimCheck claim(M3Calculus calculus, AmbientTerm subject, Function<M3Typing, Finding> property) {
        return budget -> {
            try {
                Result result = M3TypeInference.infer(subject, calculus.printer);
                Finding finding = property.apply(result.typing());
                return ClaimAnswer.of(finding.holds(), finding.fact(), evidence(calculus, result));
            } catch (TypeClash clash) {
                return clash.answer(calculus);
            }
        };
    }

    private static List<EvidenceStep> evidence(M3Calculus calculus, Result result) {
        List<String> entries = calculus.types.entries(result.typing().environment());
        List<EvidenceStep> evidence = new ArrayList<>(List.of(EvidenceStep.of("env Inferred =")));
        for (int i = 0; i < entries.size(); i++) {
            evidence.add(EvidenceStep.of(entries.get(i) + (i + 1 < entries.size() ? "," : ""))
                    .indented(1));
        }
        evidence.add(EvidenceStep.of(
                "This is typed under Inferred : " + result.typing().group(), calculus.shown(result.annotated())));
        return evidence;
    }

    private Function<M3Typing, Finding> property() {
        if (in.accept("T")) {
            return topic(bracketedGroup());
        }
        GroupOf first = group();
        if (in.accept("=")) {
            GroupOf second = group();
            return typing -> first.apply(typing).equals(second.apply(typing))
                    ? new Finding(true, "both have the group " + first.apply(typing))
                    : new Finding(false, "the groups are " + first.apply(typing) + " and " + second.apply(typing));
        }
        if (!in.accept("in")) {
            throw in.expected("'in' or '='");
        }
        String component = in.peekWord();
        Function<GroupType, Set<Name>> set = SETS.get(component);
        if (set == null) {
            throw in.expected("S, C or E");
        }
        in.expect(component);
        GroupOf owner = bracketedGroup();
        return typing -> {
            Set<Name> members = set.apply(typeOf(owner, typing));
            boolean holds = members.contains(first.apply(typing));
            return new Finding(
                    holds,
                    "the group %s is %sin %s(%s) = %s"
                            .formatted(
                                    first.apply(typing),
                                    holds ? "" : "not ",
                                    component,
                                    owner.apply(typing),
                                    AmbientTypePrinter.set(members)));
        };
    }

    private Function<M3Typing, Finding> topic(GroupOf owner) {
        in.expect("=");
        GroupOf first = in.accept("shh") ? null : group();
        GroupOf usedIn = first != null && in.accept("->") ? group() : null;
        return typing -> {
            MessageType wanted = null;
            if (first != null) {
                wanted = usedIn == null
                        ? new OfGroup(first.apply(typing))
                        : new Arrow(first.apply(typing), usedIn.apply(typing));
            }
            MessageType topic = typeOf(owner, typing).topic();
            return new Finding(
                    Objects.equals(topic, wanted),
                    "the topic of " + owner.apply(typing) + " is " + calculus.types.message(topic));
        };
    }

    private static GroupType typeOf(GroupOf group, M3Typing typing) {
        return Objects.requireNonNull(typing.environment().groups().get(group.apply(typing)));
    }

    private GroupOf bracketedGroup() {
        in.expect("(");
        GroupOf group = group();
        in.expect(")");
        return group;
    }

    private GroupOf group() {
        if (in.accept("_")) {
            return M3Typing::group;
        }
        TextSpan start = in.mark();
        Name name = in.name();
        Set<Name> free = FreeNames.of(subject);
        if (!free.contains(name)) {
            throw start.error("'" + name + "' is no free name of the term, so it has no group"
                    + SpellingSuggestions.hint(
                            name.text(), free.stream().map(Name::text).toList()));
        }
        return typing -> Objects.requireNonNull(typing.environment().names().get(name));
    }
}
