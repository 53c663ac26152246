package org.klaim.internal.lang.run;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Code that was compiled together: the files of a net, or one snippet. Every host has the files, and can compile a
 * snippet again from its recipe, so a recipe and a position name a body everywhere.
 */
public final class CompilationUnit {
    private final List<Object> recipe;
    private final List<CompiledBody> bodies = new ArrayList<>();

    /** The recipe is made of plain values, and is empty for the files of the net. */
    public CompilationUnit(List<Object> recipe) {
        this.recipe = recipe;
    }

    /** A body that is still to be assembled. */
    public CompiledBody newProc(String name, int parameters) {
        return add(new CompiledBody(this, bodies.size(), name, parameters, () -> name));
    }

    /** As {@link #newProc}, for a function, which is no value. */
    public CompiledBody newFunction(String name, int parameters) {
        CompiledBody body = newProc(name, parameters);
        body.isFunction = true;
        return body;
    }

    /** As {@link #newProc}; the text is asked for only when someone looks at the code. */
    public CompiledBody newBlock(Supplier<String> text) {
        return add(new CompiledBody(this, bodies.size(), null, 0, text));
    }

    private CompiledBody add(CompiledBody body) {
        bodies.add(body);
        return body;
    }

    /** The proc or block at a position that cannot be trusted. */
    public @Nullable CompiledBody body(long index) {
        CompiledBody body = index >= 0 && index < bodies.size() ? bodies.get((int) index) : null;
        return body == null || body.isFunction || body.code.length == 0 ? null : body;
    }

    /** For each body, the name and arity of a proc, or the text and the captured variables of a block. */
    public List<String> signatures() {
        return bodies.stream().map(CompiledBody::signature).toList();
    }

    List<Object> recipe() {
        return recipe;
    }

    List<CompiledBody> bodies() {
        return List.copyOf(bodies);
    }
}
