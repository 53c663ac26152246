package org.klaim.internal.lang.compile;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.lang.run.CompilationUnit;
import org.klaim.internal.lang.run.CompiledBody;
import org.klaim.internal.lang.syntax.Decl;
import org.klaim.internal.text.InputException;
import org.klaim.internal.text.SourcePosition;

/**
 * The declared functions of a net, each compiled when it is first needed: a param may call one, while another uses that
 * param. After {@link #compileAll} the table is only read, by any thread.
 */
final class FunctionTable {
    /** A call of a function. One inside an expression needs a function that takes no step. */
    record Use(Entry callee, SourcePosition place, boolean inExpression) {}

    /** One function, and how far its compilation has come. */
    final class Entry {
        final Decl.Function declaration;
        final CompiledBody body;

        /** The calls in its body; null until that has been compiled. */
        private @Nullable List<Use> uses;

        private @Nullable InputException failure;

        /** Whether all that it calls has been compiled too, and is called rightly. */
        private boolean verified;

        private Entry(Decl.Function declaration) {
            this.declaration = declaration;
            this.body = unit.newFunction(
                    declaration.name(), declaration.parameters().size());
        }

        private List<Use> compile() {
            if (failure != null) {
                throw failure;
            }
            if (uses == null) {
                List<Use> found = new ArrayList<>();
                try {
                    BodyCompiler.function(
                            declaration, body, ExprCompiler.forFunction(globals, unit, propertyReads, found));
                } catch (InputException e) {
                    failure = e;
                    throw e;
                }
                uses = found;
            }
            return uses;
        }
    }

    private final GlobalNames globals;
    private final CompilationUnit unit;
    private final Map<String, Decl.Function> declared;
    private final @Nullable PropertyReads propertyReads;
    private final Map<String, Entry> entries = new HashMap<>();

    FunctionTable(GlobalNames globals, CompilationUnit unit) {
        this(globals, unit, new LinkedHashMap<>(), null);
    }

    private FunctionTable(
            GlobalNames globals,
            CompilationUnit unit,
            Map<String, Decl.Function> declared,
            @Nullable PropertyReads propertyReads) {
        this.globals = globals;
        this.unit = unit;
        this.declared = declared;
        this.propertyReads = propertyReads;
    }

    /** The same functions, to be compiled for a property. */
    FunctionTable observing(PropertyReads by) {
        return new FunctionTable(globals, unit, declared, by);
    }

    void declare(Decl.Function function) {
        declared.put(function.name(), function);
    }

    Set<String> names() {
        return declared.keySet();
    }

    @Nullable
    Entry find(String name) {
        Decl.Function declaration = declared.get(name);
        Entry entry = entries.get(name);
        if (entry == null && declaration != null) {
            entry = new Entry(declaration);
            entries.put(name, entry);
        }
        return entry;
    }

    /** Compiles all that a call from outside any function can reach, and refuses steps inside expressions. */
    static void verify(Use first) {
        List<Use> all = new ArrayList<>(List.of(first));
        Set<Entry> reached = new HashSet<>();
        for (int i = 0; i < all.size(); i++) {
            Entry callee = all.get(i).callee;
            if (!callee.verified && reached.add(callee)) {
                all.addAll(callee.compile());
            }
        }
        for (Use use : all) {
            SourcePosition effect = use.inExpression ? use.callee.body.firstEffect() : null;
            if (effect != null) {
                throw new InputException(
                        use.place,
                        "'%s' acts, at line %d, so only a process can call it: as a statement, or as the whole right side of let or ="
                                .formatted(use.callee.declaration.name(), effect.line()));
            }
        }
        reached.forEach(entry -> entry.verified = true);
    }

    /** Reports the mistakes of every function, used or not. One that looks at the state is right for properties only. */
    void compileAll() {
        for (String name : names()) {
            InputException inProcess = mistakeIn(name);
            InputException inProperty = inProcess == null ? null : new PropertyReads(globals).functions.mistakeIn(name);
            if (inProcess != null && inProperty != null) {
                // The reading that gets further is the one that was meant.
                Comparator<SourcePosition> order =
                        Comparator.comparingInt(SourcePosition::line).thenComparingInt(SourcePosition::column);
                throw order.compare(inProperty.place(), inProcess.place()) > 0 ? inProperty : inProcess;
            }
        }
    }

    private @Nullable InputException mistakeIn(String name) {
        Entry entry = Objects.requireNonNull(find(name));
        try {
            verify(new Use(entry, entry.declaration.place(), false));
            return null;
        } catch (InputException e) {
            return e;
        }
    }
}
