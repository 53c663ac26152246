package org.klaim.internal.lang.syntax;

import java.util.List;
import java.util.Map;
import org.klaim.internal.text.InputException;
import org.klaim.internal.text.SourcePosition;

/**
 * Recognises habits from other languages in what is already an error, and gives the Klaim spelling. Each piece of
 * advice is the end of a message, or empty.
 */
public final class ForeignSyntax {
    private static final List<Map.Entry<String, String>> SYMBOLS = List.of(
            Map.entry("//", "a comment starts with '#', not '//'; '/' on ints rounds down"),
            Map.entry("/*", "a comment starts with '#' and ends with its line"),
            Map.entry("===", "to compare, write '=='"),
            Map.entry("!==", "for 'not equal', write '!='"),
            Map.entry("<>", "for 'not equal', write '!='"),
            Map.entry(":=", "write 'let x = ...' to declare a variable, and 'x = ...' to change it"),
            Map.entry("=>", "there is no '=>'; declare a function with: fn f(x) = ..."),
            Map.entry("**", "there is no power operator; multiply with '*'"),
            Map.entry("..", "for the ints from a up to b, write range(a, b)"));

    private ForeignSyntax() {}

    static void refuseSymbol(CharacterCursor in, SourcePosition place) {
        for (Map.Entry<String, String> symbol : SYMBOLS) {
            if (in.accept(symbol.getKey())) {
                throw new InputException(place, symbol.getValue());
            }
        }
    }

    static String unexpectedCharacter(int c) {
        String shown = c > ' ' && c < 0x7f ? "'" + (char) c + "'" : "U+%04X".formatted(c);
        String advice = switch (c) {
            case '\'', '`', '\u2018', '\u2019', '\u201c', '\u201d' ->
                "; strings stand in plain double quotes, as in \"text\"";
            case '&' -> "; write 'and'";
            case '|' -> "; write 'or', or 'spawn' to run processes side by side";
            case '?' -> "; write if c { a } else { b } to choose a value, and !x for a formal field";
            case '.' ->
                "; write len(xs) for a function, m[\"key\"] for a field and ';' between actions,"
                        + " and give a float digits on both sides of its point";
            case '\u2013', '\u2014' -> "; write a link with two hyphens, as in a -- b";
            default -> "";
        };
        return "unexpected character " + shown + advice;
    }

    /** For a word that starts a declaration or a statement elsewhere, or is a value there. */
    public static String adviceOnWord(String word) {
        return switch (word) {
            case "def", "function", "func", "fun", "lambda", "void" ->
                "; declare a function with 'fn', and a process with 'proc', at the top of the file";
            case "elif", "elsif", "elseif" -> "; write 'else if'";
            case "var", "val", "const" -> "; declare a variable with 'let', and a constant of the net with 'param'";
            case "True", "TRUE" -> "; write 'true'";
            case "False", "FALSE" -> "; write 'false'";
            case "null", "nil", "None" -> "; there is no such value, so use one such as [] or -1";
            case "then", "do", "begin", "end" -> "; a body stands in braces";
            case "loop", "repeat" -> "; write: while true { ... }";
            case "switch", "match" -> "; write a chain of 'if' and 'else if'";
            case "pass", "skip" -> "; leave the braces empty";
            case "mod" -> "; write '%'";
            case "is" -> "; to compare, write '=='";
            default -> "";
        };
    }

    /** For the token that the parser did not expect, when it wanted {@code what}. */
    static String adviceOnToken(TokenCursor in, String what) {
        Token found = in.peek();
        if (found.kind() == Token.Kind.NAME) {
            return adviceOnWord(found.text());
        }
        Token before = in.peek(-1);
        if (found.is("+") && (before.is("+") || in.peek(1).is("+"))) {
            return "; to add one, write x += 1 as a statement";
        }
        if (found.is(":") && what.equals("'{'")) {
            return "; a body stands in braces";
        }
        if (found.is("=") && (what.equals("'{'") || what.contains("')'"))) {
            return "; to compare, write '=='";
        }
        boolean afterOperand = before.kind() != Token.Kind.SYMBOL || before.is(")") || before.is("]");
        boolean membership = found.is("in") && !in.peek(1).is("(");
        if (afterOperand && (membership || (found.is("not") && in.peek(1).is("in")))) {
            return "; to ask for an element or a key, write contains(xs, x)";
        }
        return afterOperand && found.is("if") && before.kind() != Token.Kind.SEPARATOR
                ? "; a test comes first, as in: if c { a } else { b }"
                : "";
    }

    /** For what stands where a statement should, and is none. */
    static String adviceOnStatement(TokenCursor in) {
        Token first = in.peek();
        Token second = in.peek(1);
        if (second.is(":") || (first.kind() == Token.Kind.LITERAL && second.is(","))) {
            return "; braces hold statements, and square brackets a list or a map, as in [1, 2] and [\"a\": 1]";
        }
        if (second.is(".")) {
            return first.is("this")
                    ? "; to change an attribute, write: set " + in.peek(2).text() + " = ..."
                    : "; write m[\"key\"] for a field";
        }
        int afterTarget = AssignmentParser.lengthOfTarget(in);
        for (String sign : List.of("+", "-")) {
            if (in.peek(afterTarget).is(sign)
                    && (first.is(sign) || in.peek(afterTarget + 1).is(sign))) {
                return "; write x " + sign + "= 1";
            }
        }
        if (first.is("fn") || first.is("proc")) {
            return "; declare a " + first.text() + " at the top of the file, outside all braces";
        }
        String advice = adviceOnWord(first.text());
        if (!advice.isEmpty() || first.kind() == Token.Kind.KEYWORD) {
            return advice;
        }
        if (first.kind() == Token.Kind.NAME
                && second.kind() == Token.Kind.NAME
                && in.peek(2).is("=")) {
            return "; declare a variable with 'let', without a type";
        }
        return second.kind() == Token.Kind.SYMBOL ? "; to give a function its value, write 'return' before it" : "";
    }
}
