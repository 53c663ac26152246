package org.klaim.calculi.internal.hocore;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.claims.CalculusFileType;
import org.klaim.calculi.internal.hocore.HocoreTerm.Input;
import org.klaim.calculi.internal.hocore.HocoreTerm.Output;
import org.klaim.calculi.internal.hocore.HocoreTerm.Parallel;
import org.klaim.calculi.internal.semantics.Calculus;
import org.klaim.calculi.internal.semantics.ClaimCheck;
import org.klaim.calculi.internal.semantics.Reductions;
import org.klaim.calculi.internal.syntax.Definitions;
import org.klaim.calculi.internal.syntax.TermPrinter;
import org.klaim.calculi.internal.syntax.TermReader;
import org.klaim.calculi.internal.term.Subterms;

/**
 * HOcore's congruence, reduction and barbs, for {@code .hocore} files. Numbers in this package refer to Bonchi, Gadducci
 * and Monreale, "Towards a General Theory of Barbs, Contexts and Labels", where the rules are Figure 3.
 */
public final class HocoreCalculus implements Calculus<HocoreTerm> {
    public static final List<CalculusFileType> FILE_TYPES = List.of(CalculusFileType.of("hocore", HocoreCalculus::new));

    private Definitions definitions = new Definitions();

    @Override
    public String name() {
        return "HOcore";
    }

    @Override
    public Class<HocoreTerm> termType() {
        return HocoreTerm.class;
    }

    @Override
    public HocoreTerm read(TermReader in) {
        definitions = in.definitions();
        return HocoreSyntax.read(in);
    }

    @Override
    public String print(HocoreTerm term, TermPrinter out) {
        return HocoreSyntax.print(term, out);
    }

    /** A term in the words of its file. */
    String show(HocoreTerm term) {
        return definitions.printer().print(this, term);
    }

    @Override
    public HocoreTerm normalize(HocoreTerm term) {
        HocoreTerm inner = (HocoreTerm) Subterms.map(term, part -> normalize((HocoreTerm) part));
        return inner instanceof Parallel parallel && !parallel.isFlat() ? Parallel.flat(parallel.members()) : inner;
    }

    /** Comm: {@code a<Q> | a(X). P} becomes {@code P} with {@code Q} for {@code X}. */
    @Override
    public void reduce(HocoreTerm term, Reductions<HocoreTerm> out) {
        List<HocoreTerm> components = term.components();
        List<Integer> distinct = out.forms().distinct(components);
        for (int i : distinct) {
            if (components.get(i) instanceof Output message) {
                for (int j : distinct) {
                    if (components.get(j) instanceof Input input
                            && input.channel().equals(message.channel())) {
                        List<HocoreTerm> after = new ArrayList<>(components);
                        after.set(j, input.receive(message.content()));
                        after.remove(i);
                        out.add("Comm", () -> show(input) + " takes " + show(message), new Parallel(after));
                    }
                }
            }
        }
    }

    @Override
    public Set<String> barbs(HocoreTerm term) {
        Set<String> channels = new TreeSet<>();
        for (HocoreTerm component : term.components()) {
            if (component instanceof Output message) {
                channels.add(message.channel().text());
            }
        }
        return channels;
    }

    @Override
    public @Nullable ClaimCheck readClaim(HocoreTerm subject, TermReader in) {
        boolean weak = in.accept("~~");
        if (!weak && !in.accept("~")) {
            return null;
        }
        HocoreTerm other = in.termOf(this);
        return budget -> weak
                ? HocoreWeakGames.decide(this, subject, other, budget)
                : InputOutputBisimilarity.decide(this, subject, other, budget);
    }
}
