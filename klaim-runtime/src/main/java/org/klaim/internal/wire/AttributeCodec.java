package org.klaim.internal.wire;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.AttributeExpr;
import org.klaim.internal.model.AttributeUpdate;
import org.klaim.internal.model.Attributes;
import org.klaim.internal.model.Broadcast;
import org.klaim.internal.model.Script;

/** Attributes, the actions on them, and the messages of {@code send}. */
record AttributeCodec(ValueCodec values) {
    private static final int AWAIT = 0;
    private static final int SEND = 1;
    private static final int RECEIVE = 2;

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

    void action(WireEncoder out, Action.Guarded action) {
        expression(out, action.when());
        out.list(action.updates(), update -> {
            out.text(update.name());
            expression(out, update.value());
        });
        switch (action) {
            case Action.Await await -> out.tag(AWAIT);
            case Action.Send send -> {
                out.tag(SEND);
                out.list(send.values(), value -> expression(out, value));
                expression(out, send.to());
            }
            case Action.Receive receive -> {
                out.tag(RECEIVE);
                values.pattern(out, receive.pattern());
                expression(out, receive.from());
            }
        }
    }

    Action.Guarded action(WireDecoder in) {
        AttributeExpr when = expression(in);
        List<AttributeUpdate> updates = in.list(() -> new AttributeUpdate(in.text(), expression(in)));
        int tag = in.tag();
        return switch (tag) {
            case AWAIT -> new Action.Await(when, updates);
            case SEND -> new Action.Send(when, in.list(() -> expression(in)), expression(in), updates);
            case RECEIVE -> new Action.Receive(when, values.pattern(in), expression(in), updates);
            default -> throw WireDecoder.unknown("action on attributes", tag);
        };
    }

    Action.Receive receive(WireDecoder in) {
        if (action(in) instanceof Action.Receive receive) {
            return receive;
        }
        throw new MalformedFrameException("a receive was expected");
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
