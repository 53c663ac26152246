package org.klaim.internal.lang.compile;

import java.util.List;
import org.klaim.internal.lang.run.CompilationUnit;
import org.klaim.internal.lang.run.CompiledExpr;
import org.klaim.internal.lang.syntax.Lexer;
import org.klaim.internal.lang.syntax.Parser;
import org.klaim.internal.lang.syntax.TemplateField;
import org.klaim.internal.value.Loc;

/**
 * The fields of a tuple or template that arrived as text after the net was loaded, compiled against its names.
 *
 * <p>Nodes that only Java declared are variables here, which blocks capture like any other. The text and the names are
 * therefore all that another host needs to compile the very same bodies.
 *
 * @param fields one term a field; the variables have the first slots, in order
 */
public record CompiledSnippet(CompilationUnit unit, List<TemplateField> syntax, List<CompiledExpr> fields, int slots) {
    static CompiledSnippet compile(
            GlobalNames globals,
            String name,
            String text,
            List<String> variables,
            List<String> logicalNames,
            List<Loc> nodes) {
        List<TemplateField> syntax = Parser.fields(Lexer.snippet(name, text));
        CompilationUnit unit = new CompilationUnit(List.of(name, text, variables, logicalNames));
        ExprCompiler compiler = ExprCompiler.plain(globals.forSnippet(logicalNames, nodes), unit);
        variables.forEach(compiler::declare);
        List<CompiledExpr> fields = List.of(compiler.template(syntax));
        return new CompiledSnippet(unit, syntax, fields, compiler.slots());
    }
}
