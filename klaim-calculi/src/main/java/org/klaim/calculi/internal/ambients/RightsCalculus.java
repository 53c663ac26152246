package org.klaim.calculi.internal.ambients;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.claims.ReductionClaims;
import org.klaim.calculi.internal.game.BarbedBisimilarity;
import org.klaim.calculi.internal.semantics.ClaimAnswer;
import org.klaim.calculi.internal.semantics.ClaimCheck;
import org.klaim.calculi.internal.semantics.WorkBudget;
import org.klaim.calculi.internal.syntax.Declarations.Declaration;
import org.klaim.calculi.internal.syntax.TermReader;

/** M3 with dynamic rights: each ambient holds permits, which moves use up and its superiors grant. */
final class RightsCalculus extends AmbientCalculus {
    private final RightsDeclarations declared;

    private RightsCalculus(RightsDeclarations declared) {
        super(AmbientNormalizer.ExtraLaw.NONE, declared, declared::isGroup);
        this.declared = declared;
    }

    /** Reads the groups first, so that a type may come before the groups that it mentions. */
    static RightsCalculus of(List<Declaration> declarations) {
        RightsDeclarations declared = new RightsDeclarations();
        for (Declaration declaration : declarations) {
            if (declaration.keyword().equals("group")) {
                declared.declareGroups(TermReader.scanner(declaration.rest()));
            }
        }
        return new RightsCalculus(declared);
    }

    @Override
    public String name() {
        return "M3 with dynamic rights";
    }

    @Override
    public AmbientTerm read(TermReader in) {
        return new RightsParser(in, typeParser(in)).process();
    }

    @Override
    public void readUnusedDefinition(TermReader in) {
        new RightsParser(in, new RightsTypeParser(in, declared, true)).process();
    }

    @Override
    public void readDeclaration(String keyword, TermReader in) {
        switch (keyword) {
            case "type" -> typeParser(in).declareType();
            case "order" -> typeParser(in).declareOrder();
            default -> declared.declareGroups(in);
        }
    }

    @Override
    public String header(AmbientTerm term) {
        return declared.print();
    }

    @Override
    public @Nullable ClaimCheck readClaim(AmbientTerm subject, TermReader in) {
        if (in.accept("typed")) {
            ProcessType type =
                    in.accept("under") ? typeParser(in).processType() : new ProcessType(ProcessType.TOP, Rights.NONE);
            RightsTypeChecker checker = new RightsTypeChecker(declared, types);
            return budget -> TypeClash.answer(
                    this,
                    subject,
                    "Fig. 3 gives it the type " + types.process(type),
                    () -> checker.check(subject, type));
        }
        boolean weak = in.accept("~~");
        if (!weak && !in.accept("~")) {
            return null;
        }
        AmbientTerm other = in.termOf(this);
        return budget -> compare(subject, other, weak, budget);
    }

    /** The paper defines no equivalence, so only what every congruence must say is said. */
    private ClaimAnswer compare(AmbientTerm left, AmbientTerm right, boolean weak, WorkBudget budget) {
        ClaimAnswer congruent = new ReductionClaims<>(this, left, budget).congruent(right);
        if (congruent.holds()) {
            return congruent;
        }
        ClaimAnswer closed = BarbedBisimilarity.decide(shown(left), shown(right), weak, budget);
        return closed.holds()
                ? ClaimAnswer.open(
                        "the terms are alike with no context, but with dynamic rights only congruent terms are proved equivalent")
                : closed;
    }

    private RightsTypeParser typeParser(TermReader in) {
        return new RightsTypeParser(in, declared, false);
    }
}
