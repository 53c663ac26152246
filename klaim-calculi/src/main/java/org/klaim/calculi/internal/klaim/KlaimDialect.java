package org.klaim.calculi.internal.klaim;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.klaim.KlaimTerm.Code;
import org.klaim.calculi.internal.klaim.KlaimTerm.Field;
import org.klaim.calculi.internal.klaim.KlaimTerm.Formal;
import org.klaim.calculi.internal.klaim.KlaimTerm.In;
import org.klaim.calculi.internal.klaim.KlaimTerm.Link;
import org.klaim.calculi.internal.klaim.KlaimTerm.Login;
import org.klaim.calculi.internal.klaim.KlaimTerm.Logout;
import org.klaim.calculi.internal.klaim.KlaimTerm.Node;
import org.klaim.calculi.internal.klaim.KlaimTerm.Out;
import org.klaim.calculi.internal.klaim.KlaimTerm.Tuple;
import org.klaim.calculi.internal.syntax.TermScanner;
import org.klaim.calculi.internal.term.CalculusTerm;
import org.klaim.calculi.internal.term.Name;
import org.klaim.calculi.internal.term.Subterms;

/**
 * One of the KLAIM calculi, as the first line of a file names it.
 *
 * @param dynamic whether it has {@code login} and {@code logout}
 * @param failing whether tuples, links and processes may fail
 */
record KlaimDialect(Kind kind, boolean dynamic, boolean failing) {
    static final KlaimDialect KLAIM = new KlaimDialect(Kind.KLAIM, false, false);
    static final KlaimDialect MU = new KlaimDialect(Kind.MU, false, false);
    static final KlaimDialect CORE = new KlaimDialect(Kind.CORE, false, false);
    static final KlaimDialect LOCAL = new KlaimDialect(Kind.LOCAL, false, false);
    static final Name SELF = Name.of("self");

    enum Kind {
        KLAIM,
        MU,
        CORE,
        LOCAL,
        TOPOLOGICAL;

        String word() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** Reads a declaration after its {@code dialect}. */
    static KlaimDialect read(TermScanner in) {
        for (Kind kind : Kind.values()) {
            if (in.accept(kind.word())) {
                boolean dynamic = kind == Kind.TOPOLOGICAL && in.accept("dynamic");
                boolean failing = kind == Kind.TOPOLOGICAL && in.accept("failing");
                dynamic = dynamic || (failing && in.accept("dynamic"));
                if (kind != Kind.TOPOLOGICAL && (in.at("dynamic") || in.at("failing"))) {
                    throw in.error("only the dialect topological can be " + in.peekWord());
                }
                in.expectEnd();
                return new KlaimDialect(kind, dynamic, failing);
            }
        }
        throw in.expected("a dialect: klaim, mu, core, local or topological");
    }

    boolean hasLinks() {
        return kind == Kind.TOPOLOGICAL;
    }

    boolean hasEnvironments() {
        return kind == Kind.KLAIM;
    }

    /** Whether a name is {@code self} or a {@code $x} that an environment must give a meaning to. */
    boolean isVariable(Name name) {
        return hasEnvironments() && (name.equals(SELF) || name.text().startsWith("$"));
    }

    /** Whether its terms run by the rules of muKLAIM, and so mix with those of other such dialects. */
    boolean isWithinMu() {
        return kind == Kind.MU || kind == Kind.CORE || kind == Kind.LOCAL;
    }

    /** Why the outermost form of a term is outside this dialect; null if it is inside. */
    @Nullable
    String problemWith(CalculusTerm term) {
        boolean monadic = kind == Kind.CORE || kind == Kind.LOCAL;
        return switch (term) {
            case Node node when node.bindings() != null && !hasEnvironments() -> needs("an environment", "klaim");
            case Link link when !hasLinks() -> needs("a link", "topological");
            case Login login when !dynamic -> needs("login", "topological dynamic");
            case Logout logout when !dynamic -> needs("logout", "topological dynamic");
            case In in when monadic && !in.removes() -> needs("read", "mu");
            case In in -> problemWith(in.template(), in.target() != null);
            case Out out -> problemWith(out.fields(), out.target() != null);
            case Tuple tuple -> problemWith(tuple.fields(), kind != Kind.LOCAL);
            default -> null;
        };
    }

    /** Why some part of a term is outside this dialect; null if none is. */
    @Nullable
    String problemWithin(KlaimTerm term) {
        return Subterms.of(term).stream()
                .map(this::problemWith)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    private @Nullable String problemWith(List<Field> fields, boolean hasTarget) {
        if (!hasEnvironments() && fields.stream().anyMatch(KlaimDialect::isCode)) {
            return needs("code in a tuple", "klaim");
        }
        if ((kind == Kind.CORE || kind == Kind.LOCAL) && fields.size() != 1) {
            return "in the dialect " + this + ", a tuple has exactly one field; the dialect mu allows any number";
        }
        if (hasTarget == (kind == Kind.LOCAL)) {
            return hasTarget
                    ? "in the dialect local, in and out work where they run; leave out the @"
                    : "this action needs a target, as in @a; only the dialect local has none";
        }
        return null;
    }

    static boolean isCode(Field field) {
        return field instanceof Code || (field instanceof Formal formal && formal.takesCode());
    }

    String needs(String what, String dialect) {
        return what + " needs the dialect " + dialect + ", but this term is in the dialect " + this;
    }

    @Override
    public String toString() {
        return kind.word() + (dynamic ? " dynamic" : "") + (failing ? " failing" : "");
    }
}
