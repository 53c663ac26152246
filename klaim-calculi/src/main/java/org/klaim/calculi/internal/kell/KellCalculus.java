package org.klaim.calculi.internal.kell;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.claims.CalculusFileType;
import org.klaim.calculi.internal.kell.JoinSearch.Firing;
import org.klaim.calculi.internal.kell.JoinSearch.Match;
import org.klaim.calculi.internal.kell.KellPattern.Place;
import org.klaim.calculi.internal.kell.KellTerm.Kell;
import org.klaim.calculi.internal.semantics.Calculus;
import org.klaim.calculi.internal.semantics.ClaimCheck;
import org.klaim.calculi.internal.semantics.Reductions;
import org.klaim.calculi.internal.syntax.Definitions;
import org.klaim.calculi.internal.syntax.TermPrinter;
import org.klaim.calculi.internal.syntax.TermReader;

/** The Kell calculus, for {@code .kell} files, and its variant with sharing, for {@code .kells} files. */
public final class KellCalculus implements Calculus<KellTerm> {
    public static final List<CalculusFileType> FILE_TYPES = List.of(
            CalculusFileType.of("kell", () -> new KellCalculus(false)),
            CalculusFileType.of("kells", () -> new KellCalculus(true)));

    private final boolean sharing;
    private final KellCongruence congruence;
    private Definitions definitions = new Definitions();

    KellCalculus(boolean sharing) {
        this.sharing = sharing;
        congruence = new KellCongruence(sharing);
    }

    @Override
    public String name() {
        return sharing ? "the Kell calculus with sharing" : "the Kell calculus";
    }

    @Override
    public Class<KellTerm> termType() {
        return KellTerm.class;
    }

    @Override
    public KellTerm read(TermReader in) {
        definitions = in.definitions();
        return new KellParser(in, sharing).process();
    }

    @Override
    public Object readArgument(String parameter, TermReader in) {
        return Character.isUpperCase(parameter.charAt(0)) ? read(in) : new KellParser(in, sharing).name();
    }

    @Override
    public String print(KellTerm term, TermPrinter out) {
        return new KellPrinter(out, sharing).print(term);
    }

    /** A term in the words of its file. */
    String show(KellTerm term) {
        return definitions.printer().print(this, term);
    }

    @Override
    public KellTerm normalize(KellTerm term) {
        return congruence.normalize(term);
    }

    @Override
    public void reduce(KellTerm term, Reductions<KellTerm> out) {
        new JoinSearch(term, sharing, out.forms())
                .reduce(firing -> out.add(rule(firing), () -> describe(firing), firing.result()));
    }

    private String rule(Firing firing) {
        for (int i = 0; i < firing.matches().size(); i++) {
            Place place = firing.trigger().join().get(i).place();
            if (!sharing && place == Place.UP) {
                return "R.RED.G";
            } else if (place == Place.DOWN && firing.matches().get(i).reference() != null) {
                return "H-MSG-FOUND";
            }
        }
        return sharing ? "H-MATCH" : "R.RED.L";
    }

    /** As in "{a&lt;X&gt;@up} in k takes a&lt;P&gt;". How a replicated trigger renews itself is left out. */
    private String describe(Firing firing) {
        KellPattern renewal = ReplicatedTriggers.renewal(firing.trigger());
        List<KellPattern> patterns = new ArrayList<>();
        List<String> taken = new ArrayList<>();
        for (int i = 0; i < firing.matches().size(); i++) {
            KellPattern pattern = firing.trigger().join().get(i);
            if (!pattern.equals(renewal) || pattern.name().isFree()) {
                patterns.add(pattern);
                taken.add(describe(pattern.place(), firing.matches().get(i)));
            }
        }
        return KellPrinter.join(patterns) + where(" in ", firing.host()) + " takes " + String.join(" and ", taken);
    }

    private String describe(Place place, Match match) {
        String text = show(place.part(match.taken().name(), match.taken().arguments()));
        if (match.part() != null && (place == Place.DOWN || match.reference() != null)) {
            text += where(" from ", match.part().level);
        }
        return match.reference() == null ? text : text + " through *" + match.reference();
    }

    private static String where(String preposition, KellLevel level) {
        return level.owner == null ? "" : preposition + ((Kell) level.owner.term).name();
    }

    /** Definition 10, and also a message beside a restriction in a kell, which a down pattern can read. */
    @Override
    public Set<String> barbs(KellTerm term) {
        Set<String> barbs = new TreeSet<>();
        KellLevel.of(term)
                .getFirst()
                .forEachVisible((place, part) -> barbs.add(part.name().text()));
        return barbs;
    }

    @Override
    public @Nullable ClaimCheck readClaim(KellTerm subject, TermReader in) {
        boolean weak = in.at("~~");
        if (sharing || !in.accept(weak ? "~~" : "~")) {
            return null;
        }
        KellTerm other = in.termOf(this);
        return budget -> new ContextCongruence(this, weak, budget).decide(normalize(subject), normalize(other));
    }
}
