package org.klaim.internal.lang;

import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SequencedMap;
import java.util.Set;
import java.util.stream.Collectors;
import org.klaim.internal.lang.syntax.Decl;
import org.klaim.internal.lang.syntax.Lexer;
import org.klaim.internal.lang.syntax.Parser;
import org.klaim.internal.lang.syntax.Token;
import org.klaim.internal.model.LimitException;
import org.klaim.internal.model.Limits;
import org.klaim.internal.text.DecodingOptions;
import org.klaim.internal.text.InputException;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.text.TextEscapes;
import org.klaim.internal.text.TextFile;

/** The declarations of a file and of all that it imports, in order, with a digest of their tokens. */
final class SourceFiles {
    private static final int DEEPEST_IMPORT = 100;

    private final Limits limits;
    private final DecodingOptions decoding;
    private final List<Decl> declarations = new ArrayList<>();
    private final Map<String, Path> directories = new HashMap<>();
    private final Set<Path> seen = new HashSet<>();
    private final SequencedMap<Path, String> importing = new LinkedHashMap<>();
    private final SourceDigest digest = new SourceDigest();

    SourceFiles(Limits limits, DecodingOptions decoding) {
        this.decoding = decoding;
        this.limits = limits;
    }

    List<Decl> declarations() {
        return declarations;
    }

    DecodingOptions decoding() {
        return decoding;
    }

    String digest() {
        return digest.finish();
    }

    /** Adds a file, unless it has been added before. */
    void addFile(Path file) {
        Path identity = identity(file);
        if (seen.add(identity)) {
            importing.put(identity, file.toString());
            Path directory = file.getParent();
            add(
                    file.toString(),
                    TextFile.read(file, limits.sourceBytes(), decoding),
                    directory == null ? Path.of("") : directory);
            importing.remove(identity);
        }
    }

    /** Adds text whose paths are relative to the working directory. */
    void addText(String name, String text) {
        requireSmall(name, text, limits);
        add(name, text, Path.of(""));
    }

    static void requireSmall(String name, String text, Limits limits) {
        if (text.length() > limits.sourceBytes()) {
            throw DeclarationEvaluator.refusal(
                    SourcePosition.of(name),
                    new LimitException("the text is too large", "source-bytes", limits.sourceBytes()));
        }
    }

    /** A path as the file at {@code place} means it. */
    Path resolve(String path, SourcePosition place) {
        return directories.getOrDefault(place.file(), Path.of("")).resolve(path(path, place));
    }

    static Path path(String path, SourcePosition place) {
        try {
            return Path.of(path);
        } catch (InvalidPathException e) {
            throw new InputException(place, TextEscapes.quoted(path) + " is not a valid path: " + e.getReason());
        }
    }

    /** A problem with a file as a whole is reported where the file is named. */
    static InputException namedAt(SourcePosition place, Path file, InputException problem) {
        if (problem.place().line() > 0) {
            return problem;
        }
        return new InputException(place, TextEscapes.printable(file.toString()) + ": " + problem.problem());
    }

    private void add(String name, String text, Path directory) {
        directories.put(name, directory);
        List<Token> tokens = Lexer.file(name, text);
        for (Token token : tokens) {
            digest.add(token.kind() == Token.Kind.SEPARATOR ? ";" : token.text());
        }
        for (Decl declaration : Parser.file(tokens)) {
            if (declaration instanceof Decl.Import imported) {
                follow(imported);
            } else {
                declarations.add(declaration);
            }
        }
    }

    private void follow(Decl.Import imported) {
        SourcePosition place = imported.place();
        Path file = resolve(imported.path(), place);
        String again = importing.get(identity(file));
        if (again != null) {
            String cycle = importing.values().stream()
                    .dropWhile(name -> !name.equals(again))
                    .collect(Collectors.joining(" -> "));
            throw new InputException(place, "these imports form a cycle: " + cycle + " -> " + again);
        }
        if (importing.size() >= DEEPEST_IMPORT) {
            throw new InputException(place, "imports are nested more than " + DEEPEST_IMPORT + " deep");
        }
        try {
            addFile(file);
        } catch (InputException e) {
            throw namedAt(place, file, e);
        }
    }

    private static Path identity(Path file) {
        try {
            return file.toRealPath();
        } catch (IOException e) {
            // Reading the file will say what is wrong with it.
            return file.toAbsolutePath().normalize();
        }
    }
}
