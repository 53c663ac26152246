package org.klaim.calculi.internal.klaim;

import java.util.List;
import java.util.Set;
import org.klaim.calculi.internal.claims.CalculusFileType;
import org.klaim.calculi.internal.syntax.Declarations.Declaration;
import org.klaim.calculi.internal.syntax.TermReader;
import org.klaim.calculi.internal.syntax.TextSpan;

/** The files of the KLAIM calculi, {@code .kcalc}, and of the asynchronous pi-calculus, {@code .pi}. */
public final class KlaimFileTypes {
    public static final List<CalculusFileType> FILE_TYPES = List.of(
            new CalculusFileType("kcalc", Set.of("dialect"), KlaimFileTypes::ofDialect),
            CalculusFileType.of("pi", PiCalculus::new));

    private KlaimFileTypes() {}

    private static KlaimCalculus ofDialect(TextSpan file, List<Declaration> declarations) {
        if (declarations.isEmpty() || !declarations.getFirst().keyword().equals("dialect")) {
            throw (declarations.isEmpty() ? file : declarations.getFirst().whole())
                    .error("a .kcalc file begins with its dialect, as in 'dialect mu'");
        }
        for (Declaration later : declarations.subList(1, declarations.size())) {
            if (later.keyword().equals("dialect")) {
                throw later.whole().error("a file has one dialect; remove this line");
            }
        }
        return new KlaimCalculus(
                KlaimDialect.read(TermReader.scanner(declarations.getFirst().rest())));
    }
}
