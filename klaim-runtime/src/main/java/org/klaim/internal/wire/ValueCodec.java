package org.klaim.internal.wire;

import java.util.List;
import org.klaim.internal.fabric.Endpoint;
import org.klaim.internal.model.AgentCall;
import org.klaim.internal.model.LimitException;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.model.Script;
import org.klaim.internal.value.Bytes;
import org.klaim.internal.value.Code;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.MapValue;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.value.TupleValue;
import org.klaim.internal.value.Values;
import org.klaim.internal.value.Wildcard;

/** Values, tuples and templates. */
final class ValueCodec {
    private static final int FALSE = 0;
    private static final int TRUE = 1;
    private static final int INT = 2;
    private static final int FLOAT = 3;
    private static final int STR = 4;
    private static final int BYTES = 5;
    private static final int LOC = 6;
    private static final int LIST = 7;
    private static final int SCRIPT = 8;
    private static final int AGENT = 9;
    private static final int MAP = 10;
    private static final int FIRST_WILDCARD = 16;

    private static final List<Wildcard> WILDCARDS = List.of(Wildcard.values());

    private final NetSpec net;
    private final NetReferences references;

    /** Only guards the stack, with room for the lists in packed code. The net's limit is applied afterwards. */
    private final int deepest;

    ValueCodec(NetSpec net, NetReferences references) {
        this.references = references;
        this.net = net;
        deepest = 2 * net.limits().nesting() + 4;
    }

    void loc(WireEncoder out, Loc loc) {
        out.number(2L * loc.node() + (loc.isFresh() ? 1 : 0));
        if (loc.isFresh()) {
            out.number(loc.secret());
        }
    }

    Loc loc(WireDecoder in) {
        int code = in.below(2L * references.nodeCount());
        Loc home = references.node(code >> 1);
        return (code & 1) == 0 ? home : home.fresh(in.number());
    }

    void endpoint(WireEncoder out, Endpoint endpoint) {
        out.number(endpoint.node());
        out.number(endpoint.host());
        out.number(endpoint.epoch());
    }

    Endpoint endpoint(WireDecoder in) {
        return new Endpoint(node(in), in.number(), in.small());
    }

    int node(WireDecoder in) {
        return in.below(references.nodeCount());
    }

    void tupleValue(WireEncoder out, TupleValue tupleValue) {
        fields(out, tupleValue.array());
    }

    TupleValue tupleValue(WireDecoder in) {
        TupleValue tupleValue = TupleValue.of(fields(in, false));
        net.limits().weigh(tupleValue);
        return tupleValue;
    }

    void pattern(WireEncoder out, TemplateValue pattern) {
        fields(out, pattern.array());
    }

    TemplateValue pattern(WireDecoder in) {
        TemplateValue pattern = TemplateValue.of(fields(in, true));
        net.limits().weigh(pattern);
        return pattern;
    }

    Object value(WireDecoder in) {
        Object value = value(in, in.tag(), 0);
        net.limits().weighValue(value);
        return value;
    }

    Code code(WireDecoder in) {
        if (!(value(in, in.tag(), 0) instanceof Code code)) {
            throw new MalformedFrameException("a process was expected");
        }
        net.limits().weighValue(code);
        return code;
    }

    private void fields(WireEncoder out, Object[] fields) {
        out.number(fields.length);
        for (Object field : fields) {
            value(out, field);
        }
    }

    void value(WireEncoder out, Object value) {
        if (value instanceof Long number) {
            out.tag(INT);
            out.signed(number);
        } else if (value instanceof String text) {
            out.tag(STR);
            out.text(text);
        } else {
            rarer(out, value);
        }
    }

    private void rarer(WireEncoder out, Object value) {
        switch (value) {
            case Wildcard wildcard -> out.tag(FIRST_WILDCARD + WILDCARDS.indexOf(wildcard));
            case Loc loc -> {
                out.tag(LOC);
                loc(out, loc);
            }
            case Boolean truth -> out.tag(truth ? TRUE : FALSE);
            case Double number -> {
                out.tag(FLOAT);
                out.real(number);
            }
            case Bytes bytes -> {
                out.tag(BYTES);
                out.bytes(bytes.toArray());
            }
            case List<?> list -> {
                out.tag(LIST);
                fields(out, list.toArray());
            }
            case MapValue map -> {
                out.tag(MAP);
                fields(out, map.flattened().toArray());
            }
            case Script script -> {
                out.tag(SCRIPT);
                fields(out, script.pack().toArray());
            }
            case AgentCall call -> {
                out.tag(AGENT);
                out.text(call.name());
                fields(out, call.captured().toArray());
            }
            default -> throw new IllegalStateException(value + " cannot leave its host");
        }
    }

    private Object[] fields(WireDecoder in, boolean wildcards) {
        Object[] fields = new Object[in.count()];
        for (int i = 0; i < fields.length; i++) {
            fields[i] = wildcards ? field(in) : value(in, in.tag(), 0);
        }
        return fields;
    }

    private Object field(WireDecoder in) {
        int tag = in.tag();
        int wildcard = tag - FIRST_WILDCARD;
        return wildcard >= 0 && wildcard < WILDCARDS.size() ? WILDCARDS.get(wildcard) : value(in, tag, 0);
    }

    private Object value(WireDecoder in, int tag, int depth) {
        return switch (tag) {
            case FALSE -> false;
            case TRUE -> true;
            case INT -> in.signed();
            case FLOAT -> in.real();
            case STR -> in.text();
            case BYTES -> Bytes.copyOf(in.bytes());
            case LOC -> loc(in);
            case LIST -> values(in, depth + 1);
            case MAP -> map(values(in, depth + 1));
            case SCRIPT -> references.code(values(in, depth + 1));
            case AGENT -> new AgentCall(in.text(), values(in, depth + 1));
            default -> throw WireDecoder.unknown("value", tag);
        };
    }

    private static MapValue map(List<Object> flattened) {
        if (flattened.size() % 2 != 0) {
            throw new MalformedFrameException("a key of a map has no value");
        }
        MapValue.Builder entries = new MapValue.Builder();
        for (int i = 0; i < flattened.size(); i += 2) {
            if (Values.holdsCode(flattened.get(i)) || !entries.put(flattened.get(i), flattened.get(i + 1))) {
                throw new MalformedFrameException("a key of a map is repeated, or holds a process");
            }
        }
        return entries.build();
    }

    private List<Object> values(WireDecoder in, int depth) {
        if (depth > deepest) {
            throw new LimitException(
                    "a value is nested too deeply", "nesting", net.limits().nesting());
        }
        return List.copyOf(in.list(() -> value(in, in.tag(), depth)));
    }
}
