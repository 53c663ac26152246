package org.klaim.calculi.internal.abc;

import java.util.function.Supplier;
import org.klaim.calculi.internal.abc.AbcExpression.Arithmetic;
import org.klaim.calculi.internal.abc.AbcExpression.Attribute;
import org.klaim.calculi.internal.abc.AbcExpression.Literal;
import org.klaim.calculi.internal.abc.AbcExpression.MessageField;
import org.klaim.calculi.internal.abc.AbcExpression.Owner;
import org.klaim.calculi.internal.abc.AbcExpression.ValueVariable;
import org.klaim.calculi.internal.abc.AbcPredicate.Comparison;
import org.klaim.calculi.internal.abc.AbcPredicate.Connective;
import org.klaim.calculi.internal.abc.AbcPredicate.Not;
import org.klaim.calculi.internal.abc.AbcPredicate.Relation;
import org.klaim.calculi.internal.abc.AbcPredicate.Truth;
import org.klaim.calculi.internal.syntax.TermReader;
import org.klaim.calculi.internal.syntax.TextSpan;
import org.klaim.calculi.internal.term.Name;

/** Reads the predicates and expressions of AbC. What a bare name means depends on where they stand. */
record AbcPredicateParser(TermReader in, Position position) {
    /** Where a predicate or an expression stands, and whose attribute a bare name is there. */
    enum Position {
        OWN(Owner.SELF),
        SEND(Owner.RECEIVER),
        RECEIVE(Owner.SENDER),
        RESTRICTION(Owner.RECEIVER),
        BARB(Owner.RECEIVER);

        final Owner bareNames;

        Position(Owner bareNames) {
            this.bareNames = bareNames;
        }
    }

    AbcPredicate guard() {
        if (in.at("tt") || in.at("ff")) {
            return new Truth(in.word("a guard").equals("tt"));
        } else if (!in.accept("(")) {
            throw in.expected("tt, ff or a predicate in brackets");
        }
        AbcPredicate predicate = chain("or", () -> chain("and", this::negation));
        in.expect(")");
        return predicate;
    }

    private AbcPredicate chain(String word, Supplier<AbcPredicate> operand) {
        return in.separated(word, operand).stream()
                .reduce((left, right) -> new Connective(left, word.equals("and"), right))
                .orElseThrow();
    }

    private AbcPredicate negation() {
        return in.nested(() -> {
            if (in.accept("not")) {
                return new Not(negation());
            }
            return in.at("(") || in.at("tt") || in.at("ff") ? guard() : comparison();
        });
    }

    private AbcPredicate comparison() {
        TextSpan start = in.mark();
        AbcExpression left = expression();
        for (Relation relation : Relation.values()) {
            if (in.accept(relation.symbol)) {
                AbcExpression right = expression();
                if (relation.isOrder() && isReceivers(left) && isReceivers(right)) {
                    throw start.error("two attributes of the receiver cannot be ordered; write this.a for one's own");
                }
                return new Comparison(left, relation, right);
            }
        }
        throw in.expected("a comparison: ==, !=, <, <=, > or >=");
    }

    AbcExpression expression() {
        TextSpan start = in.mark();
        AbcExpression result = operand();
        while (in.at("+") || in.at("-")) {
            boolean subtracts = !in.accept("+") && in.accept("-");
            AbcExpression right = operand();
            if (isReceivers(result) || isReceivers(right)) {
                throw start.error(
                        "an attribute of the receiver cannot occur in arithmetic; write this.a for one's own");
            }
            result = new Arithmetic(result, subtracts, right);
        }
        return result;
    }

    private static boolean isReceivers(AbcExpression expression) {
        return expression instanceof Attribute attribute && attribute.owner() == Owner.RECEIVER;
    }

    private AbcExpression operand() {
        boolean inRestriction = position == Position.RESTRICTION;
        if (in.at("this") && in.atWordBefore(".")) {
            return qualified(
                    Owner.SELF,
                    !inRestriction && position != Position.BARB,
                    "there is no component here for 'this' to mean");
        } else if (in.at("sender") && in.atWordBefore(".")) {
            return qualified(
                    Owner.SENDER,
                    inRestriction,
                    "'sender.' is for restrictions; in a recv, a bare name is the sender's attribute");
        } else if (in.at("msg") && in.atWordBefore("[")) {
            if (!inRestriction) {
                throw in.error("'msg[...]' is for restrictions; a recv names the values that it takes");
            }
            in.expect("msg");
            in.expect("[");
            if (!in.atDigit()) {
                throw in.expected("the position of a value, from 0");
            }
            MessageField field = new MessageField(in.integer());
            in.expect("]");
            return field;
        } else if (in.atSmallWord() && in.meaning(in.peekWord()) == null) {
            return new Attribute(position.bareNames, Name.of(attributeName()));
        }
        return argument();
    }

    private AbcExpression qualified(Owner owner, boolean allowed, String problem) {
        if (!allowed) {
            throw in.error(problem);
        }
        in.word("an owner");
        in.expect(".");
        return new Attribute(owner, Name.of(attributeName()));
    }

    String attributeName() {
        if (!in.atSmallWord()) {
            throw in.expected("an attribute, which starts with a small letter");
        }
        return in.word("an attribute");
    }

    /** A value or a variable. */
    AbcExpression argument() {
        if (in.at("\"")) {
            return new Literal(in.string());
        } else if (in.atDigit() || in.at("-")) {
            return new Literal(in.integer());
        }
        Object meaning = in.atSmallWord() ? in.meaning(in.peekWord()) : null;
        if (meaning == null) {
            throw in.expected("a value, such as 3 or \"text\", or a variable that is bound here");
        }
        in.word("a variable");
        return meaning instanceof Name name ? new ValueVariable(name) : (AbcExpression) meaning;
    }
}
