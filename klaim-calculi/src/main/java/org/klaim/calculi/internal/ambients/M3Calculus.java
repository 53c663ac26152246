package org.klaim.calculi.internal.ambients;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.semantics.ClaimCheck;
import org.klaim.calculi.internal.syntax.TermReader;
import org.klaim.calculi.internal.syntax.TextSpan;
import org.klaim.internal.text.TextEscapes;

/** M3: ambients that cannot be opened, code that moves between them by {@code to}, and types for both. */
final class M3Calculus extends AmbientCalculus {
    private final Map<String, M3Environment> environments = new LinkedHashMap<>();

    M3Calculus() {
        super(AmbientNormalizer.ExtraLaw.EMPTY_PRIVATE_AMBIENT_IS_NIL);
    }

    @Override
    public String name() {
        return "M3";
    }

    @Override
    public AmbientTerm read(TermReader in) {
        return new M3Parser(in).process();
    }

    @Override
    public List<Encoding> encodings() {
        return List.of(new Encoding("pi_to_m3", this, PiToM3::read), new Encoding("dpi_to_m3", this, DpiToM3::read));
    }

    @Override
    public void readDeclaration(String keyword, TermReader in) {
        TextSpan start = in.mark();
        String name = in.word("the name of the env");
        in.expect("=");
        if (environments.putIfAbsent(name, new M3Parser(in).environment(environments)) != null) {
            throw start.error("the env '" + name + "' is declared twice; rename one");
        }
    }

    @Override
    public @Nullable ClaimCheck readClaim(AmbientTerm subject, TermReader in) {
        if (in.accept("infers")) {
            return InferenceClaims.read(this, subject, in);
        }
        if (in.accept("typed")) {
            if (!in.at("under")) {
                return InferenceClaims.typed(this, subject);
            }
            M3Typing typing = typing(in);
            return budget -> TypeClash.answer(
                    this, subject, "Fig. 5 gives it the group " + typing.group(), () -> typing.check(this, subject));
        }
        TextSpan operator = in.mark();
        boolean weak = in.accept("~~");
        if (!weak && !in.accept("~")) {
            return null;
        }
        AmbientTerm other = in.termOf(this);
        M3Typing typing = typing(in);
        return new BarbedCongruence(
                this,
                new M3Contexts(this, typing),
                typed(subject, "left", typing, operator),
                typed(other, "right", typing, operator),
                weak);
    }

    private M3Typing typing(TermReader in) {
        if (!in.accept("under")) {
            throw in.expected(
                    "'under' with an env and a group, as in A ~~ B under E : g, since contexts are typed in M3");
        }
        M3Parser parser = new M3Parser(in);
        M3Environment environment = parser.environmentName(environments);
        in.expect(":");
        return new M3Typing(environment, parser.group());
    }

    private AmbientTerm typed(AmbientTerm term, String side, M3Typing typing, TextSpan operator) {
        try {
            return typing.check(this, term);
        } catch (TypeClash clash) {
            throw operator.error("only typed terms can be compared, but the %s one is not: in %s, %s"
                    .formatted(side, TextEscapes.clipped(printer.process(clash.subterm()), 80), clash.getMessage()));
        }
    }
}
