package org.klaim.calculi.internal.claims;

import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.klaim.calculi.internal.game.BarbedBisimilarity;
import org.klaim.calculi.internal.semantics.Calculus;
import org.klaim.calculi.internal.semantics.ClaimAnswer;
import org.klaim.calculi.internal.semantics.ClaimCheck;
import org.klaim.calculi.internal.semantics.TermInCalculus;
import org.klaim.calculi.internal.syntax.TermReader;
import org.klaim.calculi.internal.syntax.TextSpan;
import org.klaim.calculi.internal.term.CalculusTerm;

/** Reads a claim: its name, its first term, and what it says of that term. */
final class ClaimParser<T extends CalculusTerm> {
    private static final List<String> COMMON =
            List.of("==", "->", "->*", "stuck", "has", "may", "must", "safe", "~b", "~~b");
    private static final List<String> OPTIONAL = List.of("~", "~~", "typed", "passes", "<=may");

    private final TermInCalculus<T> subject;
    private final Calculus<T> calculus;
    private final TermReader in;

    private ClaimParser(TermInCalculus<T> subject, TermReader in) {
        this.subject = subject;
        this.calculus = subject.calculus();
        this.in = in;
    }

    /** Reads a declaration after its {@code claim}. */
    static StatedClaim read(TermReader in) {
        TextSpan source = in.mark();
        if (!in.at("\"")) {
            throw in.expected("the claim's name in double quotes");
        }
        String name = in.string();
        in.expect(":");
        TextSpan start = in.mark();
        boolean negated = false;
        while (in.accept("not")) {
            negated = !negated;
        }
        TermInCalculus<?> subject = TermInCalculus.of(in.anyTerm());
        ClaimCheck check = new ClaimParser<>(subject, in).rest();
        in.expectEnd();
        ClaimCheck stated = negated ? budget -> check.decide(budget).negated() : check;
        return new StatedClaim(name, in.textSince(start), source, subject, stated);
    }

    private ClaimCheck rest() {
        ClaimCheck own = calculus.readClaim(subject.term(), in);
        if (own != null) {
            return own;
        }
        for (String operator : COMMON) {
            if (!calculus.lacksClaim(operator) && in.accept(operator)) {
                return common(operator);
            }
        }
        for (String operator : Stream.concat(COMMON.stream(), OPTIONAL.stream()).toList()) {
            if (in.at(operator)) {
                throw in.error(calculus.name() + " has no claim '" + operator + "'");
            }
        }
        throw in.expected("more of the term, or a claim about it such as '->*', 'may' or '~~'");
    }

    private ClaimCheck common(String operator) {
        return switch (operator) {
            case "==", "->", "->*" -> comparison(operator, in.termOf(calculus));
            case "has", "may", "must" -> observation(operator);
            case "stuck" -> check(ReductionClaims::stuck);
            case "safe" -> check(ReductionClaims::safe);
            default -> {
                TermInCalculus<?> other = TermInCalculus.of(in.anyTerm(calculus));
                yield budget -> BarbedBisimilarity.decide(subject, other, operator.equals("~~b"), budget);
            }
        };
    }

    private ClaimCheck comparison(String operator, T other) {
        return check(claims -> switch (operator) {
            case "==" -> claims.congruent(other);
            case "->" -> claims.reducesTo(other);
            default -> claims.reaches(other);
        });
    }

    private ClaimCheck observation(String operator) {
        TextSpan start = in.mark();
        Predicate<T> shows = calculus.readBarb(in);
        String barb = in.textSince(start);
        return check(claims -> switch (operator) {
            case "has" -> claims.has(shows, barb);
            case "may" -> claims.may(shows, barb);
            default -> claims.must(shows, barb);
        });
    }

    private ClaimCheck check(Function<ReductionClaims<T>, ClaimAnswer> claim) {
        return budget -> claim.apply(new ReductionClaims<>(calculus, subject.term(), budget));
    }
}
