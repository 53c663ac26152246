package org.klaim.internal.lang.compile;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.lang.run.Builtin;
import org.klaim.internal.lang.run.CompilationUnit;
import org.klaim.internal.lang.run.CompiledBody;
import org.klaim.internal.lang.run.MapLookups;
import org.klaim.internal.lang.syntax.Decl;
import org.klaim.internal.model.AttributeUsage;
import org.klaim.internal.model.MapAnnotations;
import org.klaim.internal.text.InputException;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.value.Loc;

/** The names that a whole net shares. The loader fills it in; after that it is only read, by any thread. */
public final class GlobalNames {
    final Map<String, Object> constants;
    final Map<String, CompiledBody> procs;
    final Set<String> logicalNames;
    final FunctionTable functions;
    final AttributeUsage attributes;
    final UnusedProcesses unusedProcesses = new UnusedProcesses();

    /** The constant names that {@code weight} is asked for, each with its first place. */
    final Map<String, SourcePosition> weightNames = new LinkedHashMap<>();

    /** Params and nodes that are declared, but have no value yet. */
    private final Set<String> awaited = new LinkedHashSet<>();

    /** Nodes that a snippet could have named, for the hint when it names none. */
    private final List<Loc> otherNodes;

    private Predicate<String> tooLate = name -> false;
    private boolean netAwaited;
    private boolean readsMapData;

    /** The code being compiled needs something that the loader has not worked out yet. */
    public static final class NotReady extends RuntimeException {
        private final SourcePosition place;

        NotReady(SourcePosition place, String name) {
            super(name, null, false, false);
            this.place = place;
        }

        public SourcePosition place() {
            return place;
        }
    }

    /** The names of a net whose code goes into the given unit. */
    public GlobalNames(CompilationUnit unit) {
        constants = new LinkedHashMap<>();
        procs = new LinkedHashMap<>();
        logicalNames = new LinkedHashSet<>();
        functions = new FunctionTable(this, unit);
        attributes = new AttributeUsage();
        otherNodes = List.of();
    }

    private GlobalNames(GlobalNames net, Collection<String> logicalNames, List<Loc> otherNodes) {
        this.constants = net.constants;
        this.procs = net.procs;
        this.logicalNames = new LinkedHashSet<>(logicalNames);
        this.functions = net.functions;
        this.attributes = net.attributes;
        this.otherNodes = otherNodes;
    }

    /** The same params, nodes, procs and functions with other logical names, for a snippet. */
    GlobalNames forSnippet(Collection<String> names, List<Loc> nodes) {
        return new GlobalNames(this, names, nodes);
    }

    /** Announces a param or node that {@link #define} will give its value. */
    public void await(String name) {
        awaited.add(name);
    }

    public void define(String name, Object value) {
        awaited.remove(name);
        constants.put(name, value);
    }

    public void defineProc(String name, CompiledBody body) {
        procs.put(name, body);
    }

    public void defineFunction(Decl.Function function) {
        functions.declare(function);
    }

    /** Compiles the functions that nothing has needed yet. All params and nodes must have their values. */
    public void compileFunctions() {
        functions.compileAll();
    }

    /** What is allowed in the code compiled so far, but is likely a mistake. Each starts with its place. */
    public List<String> warnings(MapAnnotations maps) {
        List<String> warnings = new ArrayList<>(unusedProcesses.warnings());
        weightNames.forEach((name, place) ->
                MapLookups.warningIfUnknown(name, maps).ifPresent(problem -> warnings.add(place + ": " + problem)));
        return warnings;
    }

    public void defineLogicalName(String name) {
        logicalNames.add(name);
    }

    /** Says whether functions such as {@code nodes()} must wait. */
    public void awaitNet(boolean awaiting) {
        netAwaited = awaiting;
    }

    /** Hides the params that come too late for the one being compiled. */
    public void hide(Predicate<String> laterParams) {
        tooLate = laterParams;
    }

    /** Whether a param, node, proc or function has this name. */
    public boolean defines(String name) {
        return constants.containsKey(name)
                || awaited.contains(name)
                || procs.containsKey(name)
                || functions.names().contains(name);
    }

    @Nullable
    Object constant(String name, SourcePosition place) {
        if (tooLate.test(name)) {
            throw new InputException(place, "a param sees only earlier ones; declare '" + name + "' above this one");
        }
        if (awaited.contains(name)) {
            throw new NotReady(place, name);
        }
        return constants.get(name);
    }

    /** Whether the code compiled so far reads the data of maps. */
    public boolean readsMapData() {
        return readsMapData;
    }

    void requireNet(Builtin function, SourcePosition place) {
        readsMapData |= function.readsMapData();
        if (netAwaited) {
            throw new NotReady(place, function + "()");
        }
    }

    List<String> names() {
        List<String> nodes = otherNodes.stream().map(Loc::toString).toList();
        return Stream.of(constants.keySet(), awaited, logicalNames, procs.keySet(), nodes)
                .flatMap(Collection::stream)
                .toList();
    }
}
