package org.klaim.internal.wire;

import java.util.Map;
import java.util.TreeMap;
import org.klaim.internal.model.AttributeExpr;
import org.klaim.internal.model.Attributes;
import org.klaim.internal.model.Broadcast;
import org.klaim.internal.model.Script;

/** Attributes, predicates and the messages of {@code send}. */
record AttributeCodec(ValueCodec values) {
    void message(WireEncoder out, Broadcast message) {
        values.loc(out, message.from());
        values.tupleValue(out, message.values());
        attributes(out, message.sender().values());
        expression(out, message.to());
        attributes(out, message.bound().values());
    }

    Broadcast message(WireDecoder in) {
        return new Broadcast(
                values.loc(in),
                values.tupleValue(in),
                Attributes.of(attributes(in)),
                expression(in),
                Attributes.of(attributes(in)));
    }

    void attributes(WireEncoder out, Map<String, Object> attributes) {
        out.list(attributes.entrySet(), attribute -> {
            out.text(attribute.getKey());
            values.value(out, attribute.getValue());
        });
    }

    Map<String, Object> attributes(WireDecoder in) {
        Map<String, Object> attributes = new TreeMap<>();
        for (int left = in.count(); left > 0; left--) {
            attributes.put(in.text(), values.value(in));
        }
        return attributes;
    }

    void expression(WireEncoder out, AttributeExpr expression) {
        out.flag(expression instanceof AttributeExpr.Constant);
        values.value(out, expression.asValue());
    }

    AttributeExpr expression(WireDecoder in) {
        boolean isConstant = in.flag();
        Object value = values.value(in);
        if (isConstant) {
            return new AttributeExpr.Constant(value);
        }
        if (value instanceof Script script) {
            return script.asExpression();
        }
        throw new MalformedFrameException("a predicate was expected");
    }
}
