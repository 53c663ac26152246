package org.klaim.internal.lang;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.lang.compile.BodyCompiler;
import org.klaim.internal.lang.compile.CompiledProgram;
import org.klaim.internal.lang.compile.ExprCompiler;
import org.klaim.internal.lang.compile.GlobalNames;
import org.klaim.internal.lang.run.CompilationUnit;
import org.klaim.internal.lang.syntax.Decl;
import org.klaim.internal.lang.syntax.Expr;
import org.klaim.internal.lang.syntax.Lexer;
import org.klaim.internal.lang.syntax.Parser;
import org.klaim.internal.lang.syntax.Token;
import org.klaim.internal.model.FaultBudget;
import org.klaim.internal.model.Limits;
import org.klaim.internal.model.NetDraft;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.model.Property;
import org.klaim.internal.text.InputException;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.text.TextEscapes;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.Values;

/**
 * Turns declarations into a net. They may come in any order, so it works in rounds: names, params, nodes, code, links,
 * bindings, and then all the rest. The expressions of each round see the net as the rounds before left it.
 */
final class NetElaborator {
    private final SourceFiles sources;
    private final List<Decl> declarations;
    private final NetDraft draft = new NetDraft();
    private final CompilationUnit unit = new CompilationUnit(List.of());
    private final GlobalNames globals = new GlobalNames(unit);
    private final CompiledProgram program = new CompiledProgram(globals, unit);
    private final Set<String> claimed = new HashSet<>();
    private DeclarationEvaluator evaluation;

    NetElaborator(SourceFiles sources, List<String> extraFaults, Limits limits) {
        this.sources = sources;
        declarations = new ArrayList<>(sources.declarations());
        evaluation = new DeclarationEvaluator(globals, unit, limits, null);
        draft.limits(limits);
        draft.origin("source", sources.digest());
        for (int i = 0; i < extraFaults.size(); i++) {
            List<Token> tokens = Lexer.file("--fault", extraFaults.get(i));
            declarations.addAll(Parser.faults(tokens));
            draft.origin("fault " + (i + 1), Token.join(tokens));
        }
    }

    NetSpec net(Map<String, String> given) {
        announceNames();
        ParamResolver params = new ParamResolver(all(Decl.Param.class), given);
        globals.awaitNet(true);
        params.defineReady(evaluation);
        NodeDeclarations nodes = declareNodes(params);
        globals.awaitNet(false);
        takeStock();
        params.defineReady(evaluation);
        params.forEach((name, value) -> {
            // A map counts by its content, so that hosts may keep it in different places.
            if (!nodes.isMapPath(value)) {
                draft.origin("param " + name, Values.show(value));
            }
        });
        globals.compileFunctions();
        all(Decl.Proc.class).forEach(proc -> BodyCompiler.proc(proc, globals, unit));

        DeclarationExpander items = new DeclarationExpander(draft);
        addItems(items, item -> item instanceof Decl.LinkItem);
        if (!all(Decl.LinkAll.class).isEmpty()) {
            draft.linkAll();
        }
        takeStock();
        addItems(items, item -> item instanceof Decl.BindItem);
        takeStock();
        addItems(items, item -> !(item instanceof Decl.LinkItem || item instanceof Decl.BindItem));
        all(Decl.May.class).forEach(this::budget);
        all(Decl.Claim.class).forEach(this::property);
        fairness(all(Decl.Fair.class));
        if (globals.readsMapData()) {
            nodes.addMapDataToOrigin();
        }
        NetSpec net = draft.finish(program);
        globals.warnings(net.mapData()).forEach(sources.decoding().warnings());
        net.library().attributeUsage().warnings(net).forEach(sources.decoding().warnings());
        return net;
    }

    private void fairness(List<Decl.Fair> declared) {
        for (Decl.Fair each : declared) {
            Decl.Fair first = declared.getFirst();
            if (each.fairness() != first.fairness()) {
                throw new InputException(
                        each.place(), "a net has one fairness; another is declared at " + first.place());
            }
            draft.fairness(each.fairness());
        }
    }

    private void announceNames() {
        Map<String, SourcePosition> places = new HashMap<>();
        for (Decl.Named named : all(Decl.Named.class)) {
            requireNew(named.name(), named.place(), places.putIfAbsent(named.name(), named.place()));
            if (named instanceof Decl.Proc proc) {
                globals.defineProc(
                        proc.name(), unit.newProc(proc.name(), proc.parameters().size()));
            } else if (named instanceof Decl.Function function) {
                globals.defineFunction(function);
            } else {
                globals.await(named.name());
            }
        }
        for (Decl.Repeated repeated : all(Decl.Repeated.class)) {
            if (repeated.item() instanceof Decl.BindItem bind) {
                requireNew(
                        bind.name().text(),
                        bind.name().place(),
                        places.get(bind.name().text()));
                globals.defineLogicalName(bind.name().text());
            }
        }
    }

    private static void requireNew(String name, SourcePosition place, @Nullable SourcePosition other) {
        if (name.equals("_")) {
            throw new InputException(place, "'_' cannot be declared: in a template, it matches anything");
        }
        if (other != null) {
            throw new InputException(place, "'" + name + "' is declared twice; the other is at " + other);
        }
    }

    private NodeDeclarations declareNodes(ParamResolver params) {
        NodeDeclarations nodes = new NodeDeclarations(draft, evaluation, sources, params);
        try {
            for (Decl declaration : declarations) {
                if (declaration instanceof Decl.Node node) {
                    nodes.declare(node);
                } else if (declaration instanceof Decl.Topology topology) {
                    nodes.declare(topology);
                }
            }
        } catch (GlobalNames.NotReady e) {
            throw new InputException(
                    e.place(), "'" + e.getMessage() + "' depends on the nodes, so it cannot be used to declare them");
        }
        return nodes;
    }

    private void takeStock() {
        evaluation = evaluation.in(draft.finish(program));
    }

    private void addItems(DeclarationExpander items, Predicate<Decl.Item> wanted) {
        for (Decl.Repeated repeated : all(Decl.Repeated.class)) {
            if (wanted.test(repeated.item())) {
                items.add(repeated, evaluation);
            }
        }
    }

    private void budget(Decl.May may) {
        int count = evaluation.count(may.count(), "a budget", 0, Integer.MAX_VALUE);
        List<Loc> among = Objects.requireNonNull(evaluation.net()).localities();
        if (may.among() != null) {
            ExprCompiler compiler = evaluation.compiler();
            among = new FaultCompiler(compiler, null).nodes(may.among()).apply(evaluation.env(compiler));
        }
        if (count > 0) {
            FaultBudget budget = new FaultBudget(may.kind(), count, among);
            draft.budget(budget);
            draft.declared(budget, may.place());
        }
    }

    private void property(Decl.Claim claim) {
        if (!claimed.add(claim.name())) {
            throw new InputException(
                    claim.place(), "two properties or measures are called " + TextEscapes.quoted(claim.name()));
        }
        Expr after = claim.after();
        draft.property(new Property(
                claim.kind(),
                claim.name(),
                claim.place(),
                ExprCompiler.formula(claim, claim.value(), globals, unit),
                after == null ? null : ExprCompiler.formula(claim, after, globals, unit)));
    }

    private <T> List<T> all(Class<T> kind) {
        List<T> found = new ArrayList<>();
        for (Decl declaration : declarations) {
            if (kind.isInstance(declaration)) {
                found.add(kind.cast(declaration));
            }
        }
        return found;
    }
}
