package org.klaim.internal.lang;

import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.klaim.internal.lang.compile.CompiledProgram;
import org.klaim.internal.lang.compile.GlobalNames;
import org.klaim.internal.lang.run.CompilationUnit;
import org.klaim.internal.lang.syntax.Decl;
import org.klaim.internal.model.CompiledCode;
import org.klaim.internal.model.Limits;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.text.DecodingOptions;
import org.klaim.internal.text.InputException;
import org.klaim.internal.text.SourcePosition;

/** Reads nets written in the language. Every mistake in them is an {@link InputException}. Thread-safe. */
public final class NetLoader {
    private NetLoader() {}

    /**
     * The net in a file and its imports.
     *
     * @param params values for its params, each read as the type of its default
     * @param extraFaults more {@code at} and {@code may} declarations; a bare fault strikes at the start
     */
    public static NetSpec load(Path file, Map<String, String> params, List<String> extraFaults, Limits limits) {
        return load(file, params, extraFaults, limits, DecodingOptions.DEFAULT);
    }

    /** As the other {@code load}, with a say in how its files and maps are decoded. */
    public static NetSpec load(
            Path file, Map<String, String> params, List<String> extraFaults, Limits limits, DecodingOptions decoding) {
        SourceFiles sources = new SourceFiles(limits, decoding);
        sources.addFile(file);
        if (sources.declarations().isEmpty()) {
            // An empty net keeps every promise, so a file that was saved badly would pass any check.
            throw new InputException(
                    SourcePosition.of(file.toString()), "the file declares nothing; a net starts with: node a");
        }
        return elaborate(sources, params, extraFaults, limits);
    }

    /** As {@link #load}, for text that errors call {@code name}. Its paths are relative to the working directory. */
    public static NetSpec parse(
            String name, String text, Map<String, String> params, List<String> extraFaults, Limits limits) {
        SourceFiles sources = new SourceFiles(limits, DecodingOptions.DEFAULT);
        sources.addText(name, text);
        return elaborate(sources, params, extraFaults, limits);
    }

    /** The names of the params that a file and its imports declare. */
    public static Set<String> params(Path file, Limits limits, DecodingOptions decoding) {
        SourceFiles sources = new SourceFiles(limits, decoding);
        sources.addFile(file);
        Set<String> names = new LinkedHashSet<>();
        for (Decl declaration : sources.declarations()) {
            if (declaration instanceof Decl.Param param) {
                names.add(param.name());
            }
        }
        return names;
    }

    /** The library of a net without {@code .klaim} files. It still takes in snippets. */
    public static CompiledCode emptyLibrary() {
        CompilationUnit unit = new CompilationUnit(List.of());
        return new CompiledProgram(new GlobalNames(unit), unit);
    }

    private static NetSpec elaborate(
            SourceFiles sources, Map<String, String> params, List<String> extraFaults, Limits limits) {
        return DeclarationEvaluator.beforeRunning(() -> new NetElaborator(sources, extraFaults, limits).net(params));
    }
}
