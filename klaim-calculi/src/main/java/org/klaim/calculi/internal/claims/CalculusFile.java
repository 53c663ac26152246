package org.klaim.calculi.internal.claims;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.klaim.calculi.internal.semantics.Calculus;
import org.klaim.calculi.internal.semantics.TermInCalculus;
import org.klaim.calculi.internal.syntax.Declarations;
import org.klaim.calculi.internal.syntax.Declarations.Declaration;
import org.klaim.calculi.internal.syntax.Definitions;
import org.klaim.calculi.internal.syntax.Definitions.Definition;
import org.klaim.calculi.internal.syntax.TermReader;
import org.klaim.calculi.internal.syntax.TextSpan;
import org.klaim.internal.text.InputException;
import org.klaim.internal.text.SourcePosition;

/** A file of defs and claims in one calculus, read and found free of errors. Not thread-safe. */
public final class CalculusFile {
    private static final int MOST_ERRORS_COMPARED = 20;

    private final String file;
    private final Calculus<?> calculus;
    private final Definitions definitions = new Definitions();
    private final List<StatedClaim> claims = new ArrayList<>();

    private CalculusFile(String file, Calculus<?> calculus) {
        this.file = file;
        this.calculus = calculus;
    }

    /** Throws an {@link InputException} if the text has an error. */
    public static CalculusFile parse(CalculusFileType type, String file, String text) {
        return LargeStack.call(() -> {
            TextSpan whole = TextSpan.of(file, text);
            List<Declaration> declarations = Declarations.of(whole, type.keywords());
            CalculusFile parsed = new CalculusFile(file, type.factory().create(whole, declarations));
            parsed.read(declarations);
            return parsed;
        });
    }

    public Calculus<?> calculus() {
        return calculus;
    }

    public List<StatedClaim> claims() {
        return claims;
    }

    /** Reads a term that may use the file's defs, as one on the command line does. */
    public TermInCalculus<?> term(String text) {
        return LargeStack.call(() -> {
            TermReader in = reader(TextSpan.of("TERM", text));
            TermInCalculus<?> term = TermInCalculus.of(in.anyTerm());
            in.expectEnd();
            return term;
        });
    }

    /** The name of the last def without parameters. */
    public String defaultTerm() {
        return definitions.all().stream()
                .filter(definition -> definition.parameters().isEmpty())
                .reduce((earlier, later) -> later)
                .orElseThrow(() -> new InputException(
                        SourcePosition.of(file),
                        "there is no def without parameters; give a term after the file's name"))
                .name();
    }

    /** A term in the file's syntax, with the names of its defs. */
    public String print(TermInCalculus<?> term) {
        return LargeStack.call(() -> term.print(definitions.printer()));
    }

    private void read(List<Declaration> declarations) {
        for (Declaration declaration : declarations) {
            TermReader in = reader(declaration.rest());
            switch (declaration.keyword()) {
                case "def" -> definitions.declare(in, calculus);
                case "claim" -> {}
                default -> {
                    calculus.readDeclaration(declaration.keyword(), in);
                    in.expectEnd();
                }
            }
        }
        List<InputException> errors = new ArrayList<>();
        for (Declaration declaration : declarations) {
            if (declaration.keyword().equals("claim") && errors.isEmpty()) {
                try {
                    claims.add(ClaimParser.read(reader(declaration.rest())));
                } catch (InputException e) {
                    errors.add(e);
                }
            }
        }
        if (errors.isEmpty()) {
            errors.addAll(errorsOfUnusedDefinitions());
        }
        if (!errors.isEmpty()) {
            throw errors.stream()
                    .min(Comparator.comparingInt(error -> error.place().line()))
                    .orElseThrow();
        }
    }

    /** A def that is wrong by itself may be right where another def calls it, so errors count only at the end. */
    private List<InputException> errorsOfUnusedDefinitions() {
        Map<Definition, InputException> errors = new LinkedHashMap<>();
        for (Definition definition : List.copyOf(definitions.all()).reversed()) {
            if (!definitions.isUsed(definition) && errors.size() < MOST_ERRORS_COMPARED) {
                try {
                    readAlone(definition);
                } catch (InputException e) {
                    if (definitions.isPastLimit()) {
                        return List.of(e);
                    }
                    errors.put(definition, e);
                }
            }
        }
        errors.keySet().removeIf(definitions::isUsed);
        return List.copyOf(errors.values());
    }

    private void readAlone(Definition definition) {
        TermReader in = reader(definition.body());
        try {
            in.definitionBody(definition, parameters -> {
                calculus.readUnusedDefinition(in);
                return definition;
            });
        } catch (InputException inOwnGrammar) {
            TermReader again = reader(definition.body());
            if (calculus.encodings().isEmpty()) {
                throw inOwnGrammar;
            }
            try {
                again.definitionBody(definition, parameters -> again.anyTerm());
            } catch (InputException withEncodings) {
                throw inOwnGrammar;
            }
        }
    }

    private TermReader reader(TextSpan span) {
        return new TermReader(span, calculus, definitions);
    }
}
