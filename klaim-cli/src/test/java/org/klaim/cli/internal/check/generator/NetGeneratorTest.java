package org.klaim.cli.internal.check.generator;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.klaim.internal.lang.run.Builtin;
import org.klaim.internal.lang.syntax.Decl;
import org.klaim.internal.lang.syntax.Expr;
import org.klaim.internal.lang.syntax.Lexer;
import org.klaim.internal.lang.syntax.Parser;
import org.klaim.internal.lang.syntax.Stmt;
import org.klaim.internal.lang.syntax.Token;
import org.klaim.internal.model.FaultBudget;

/** Engines can only be seen to agree on what the nets use, so a new construct fails here until they use it. */
class NetGeneratorTest {
    private static final String NETS = IntStream.range(0, 600)
            .mapToObj(NetGenerator::ending)
            .collect(Collectors.joining("", NetGenerator.LIBRARY, ""));

    @Test
    void theNetsUseEveryKindOfSyntaxTreeNode() throws ReflectiveOperationException {
        Set<Object> possible = new HashSet<>();
        addPossible(Decl.class, possible, new HashSet<>());
        // No file can name a locality made by new.
        Set<Object> used = new HashSet<>(Set.of(Expr.Fresh.class));
        addUsed(Parser.file(Lexer.file("nets.klaim", NETS)), used);

        assertThat(possible).contains(Stmt.Select.class, Expr.Slice.class, FaultBudget.Kind.SUSPECT);
        possible.removeAll(used);
        assertThat(possible).as("never generated").isEmpty();
    }

    @Test
    void theNetsCallEveryBuiltInFunction() {
        assertThat(Builtin.names()).allMatch(name -> NETS.contains(name + "("));
    }

    /** The records and enum constants that a value of a type may hold. */
    private static void addPossible(Type type, Set<Object> possible, Set<Type> visited) {
        if (type instanceof ParameterizedType list) {
            addPossible(list.getActualTypeArguments()[0], possible, visited);
        } else if (type instanceof Class<?> each && each != Token.class && visited.add(each)) {
            if (each.isEnum()) {
                possible.addAll(List.of(each.getEnumConstants()));
            } else if (each.isRecord()) {
                possible.add(each);
                Stream.of(each.getRecordComponents())
                        .forEach(part -> addPossible(part.getGenericType(), possible, visited));
            } else if (each.isSealed()) {
                Stream.of(each.getPermittedSubclasses()).forEach(kind -> addPossible(kind, possible, visited));
            }
        }
    }

    private static void addUsed(@Nullable Object tree, Set<Object> used) throws ReflectiveOperationException {
        if (tree instanceof Collection<?> list) {
            for (Object element : list) {
                addUsed(element, used);
            }
        } else if (tree instanceof Record && !(tree instanceof Token)) {
            used.add(tree.getClass());
            for (RecordComponent part : tree.getClass().getRecordComponents()) {
                addUsed(part.getAccessor().invoke(tree), used);
            }
        } else if (tree instanceof Enum<?>) {
            used.add(tree);
        }
    }
}
