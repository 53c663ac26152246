package org.klaim.internal.lang.run;

import java.util.List;
import org.klaim.internal.model.ProcessException;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.value.ListValue;
import org.klaim.internal.value.MapValue;
import org.klaim.internal.value.Values;

/** Compiles the unary and binary operators, and does their arithmetic and comparisons. */
public final class Operators {
    private Operators() {}

    public static CompiledExpr unary(String operator, CompiledExpr operand, SourcePosition place) {
        if (operator.equals("not")) {
            return env -> !TypeChecks.bool(operand.value(env), place);
        }
        return env -> arithmetic('-', 0L, operand.value(env), place);
    }

    public static CompiledExpr binary(String operator, CompiledExpr left, CompiledExpr right, SourcePosition place) {
        char symbol = operator.charAt(0);
        return switch (operator) {
            case "or" -> env -> TypeChecks.bool(left.value(env), place) || TypeChecks.bool(right.value(env), place);
            case "and" -> env -> TypeChecks.bool(left.value(env), place) && TypeChecks.bool(right.value(env), place);
            case "==" -> env -> equal(left.value(env), right.value(env), env, place);
            case "!=" -> env -> !equal(left.value(env), right.value(env), env, place);
            case "<" -> env -> compare(left.value(env), right.value(env), env, place) < 0;
            case "<=" -> env -> compare(left.value(env), right.value(env), env, place) <= 0;
            case ">" -> env -> compare(left.value(env), right.value(env), env, place) > 0;
            case ">=" -> env -> compare(left.value(env), right.value(env), env, place) >= 0;
            case "+" -> env -> add(left.value(env), right.value(env), env, place);
            default -> env -> arithmetic(symbol, left.value(env), right.value(env), place);
        };
    }

    /** An arithmetic operator, applied to values. */
    static Object apply(char operator, Object a, Object b, EvaluationContext env, SourcePosition place) {
        return operator == '+' ? add(a, b, env, place) : arithmetic(operator, a, b, place);
    }

    private static boolean equal(Object a, Object b, EvaluationContext env, SourcePosition place) {
        env.traverse(b, place);
        return Values.equal(a, b);
    }

    /** The order of values, except that an int and a float compare as the numbers they are. */
    static int compare(Object a, Object b, EvaluationContext env, SourcePosition place) {
        if (a instanceof Long x && b instanceof Long y) {
            return Long.compare(x, y);
        }
        if (a instanceof Number x && b instanceof Number y) {
            return Double.compare(x.doubleValue(), y.doubleValue());
        }
        env.traverse(b, place);
        env.compared(a, b);
        return Values.compare(a, b);
    }

    private static Object add(Object a, Object b, EvaluationContext env, SourcePosition place) {
        if (a instanceof Number) {
            return arithmetic('+', a, b, place);
        }
        if (a instanceof String x && b instanceof String y) {
            env.checkWeight((long) x.length() + y.length(), place);
            String joined = x.concat(y);
            env.traverse(joined, place);
            return joined;
        }
        if (a instanceof List<?> x && b instanceof List<?> y) {
            return env.checked(ListValue.from(x).followedBy(ListValue.from(y)), place);
        }
        if (a instanceof MapValue x && b instanceof MapValue y) {
            env.spend(Math.min(x.size(), y.size()), place);
            return env.checked(x.overriddenBy(y), place);
        }
        throw misapplied('+', a, b, place);
    }

    static Object arithmetic(char operator, Object a, Object b, SourcePosition place) {
        if (a instanceof Long x && b instanceof Long y) {
            return onInts(operator, x, y, place);
        }
        if (a instanceof Number x && b instanceof Number y) {
            return onFloats(operator, x.doubleValue(), y.doubleValue(), place);
        }
        throw misapplied(operator, a, b, place);
    }

    private static long onInts(char operator, long x, long y, SourcePosition place) {
        try {
            return switch (operator) {
                case '+' -> Math.addExact(x, y);
                case '-' -> Math.subtractExact(x, y);
                case '*' -> Math.multiplyExact(x, y);
                case '/' -> Math.floorDivExact(x, y);
                default -> Math.floorMod(x, y);
            };
        } catch (ArithmeticException e) {
            throw new ProcessException(
                    place, y == 0 ? "division by zero" : "int overflow in " + x + " " + operator + " " + y);
        }
    }

    private static double onFloats(char operator, double x, double y, SourcePosition place) {
        double result = switch (operator) {
            case '+' -> x + y;
            case '-' -> x - y;
            case '*' -> x * y;
            case '/' -> x / y;
            default -> x % y != 0 && (x < 0) != (y < 0) ? x % y + y : x % y;
        };
        if (!Double.isFinite(result)) {
            throw new ProcessException(
                    place, y == 0 ? "division by zero" : "float overflow in " + x + " " + operator + " " + y);
        }
        // Adding zero turns -0.0, which is no value, into 0.0.
        return result + 0.0;
    }

    private static ProcessException misapplied(char operator, Object a, Object b, SourcePosition place) {
        String advice = "";
        if (operator == '+' && a instanceof List) {
            advice = "; to add one element, write xs + [x]";
        } else if (operator == '+' && (a instanceof String || b instanceof String)) {
            advice = "; str(x) makes a string of any value";
        }
        return new ProcessException(
                place,
                "cannot apply '" + operator + "' to " + TypeChecks.describe(a) + " and " + TypeChecks.describe(b)
                        + advice);
    }
}
