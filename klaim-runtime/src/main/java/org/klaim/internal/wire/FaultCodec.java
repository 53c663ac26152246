package org.klaim.internal.wire;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Fault;
import org.klaim.internal.model.Link;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TemplateValue;

/** Faults. */
record FaultCodec(ValueCodec values) {
    private static final int OF_NODE = 0;
    private static final int LOSE = 1;
    private static final int CUT = 2;
    private static final int MEND = 3;
    private static final int PARTITION = 4;
    private static final int SLOW = 5;
    private static final int FLAKY = 6;
    private static final int DUPLICATE = 7;
    private static final int SUSPECT = 8;

    private static final List<Fault.Kind> KINDS = List.of(Fault.Kind.values());

    void fault(WireEncoder out, Fault fault) {
        switch (fault) {
            case Fault.OfNode ofNode -> {
                out.tag(OF_NODE);
                out.number(KINDS.indexOf(ofNode.kind()));
                values.loc(out, ofNode.node());
            }
            case Fault.Lose lose -> ofTuple(out, LOSE, lose.node(), lose.pattern());
            case Fault.Duplicate duplicate -> ofTuple(out, DUPLICATE, duplicate.node(), duplicate.pattern());
            case Fault.Suspect(Loc by, Loc of) -> between(out, SUSPECT, by, of);
            case Fault.Cut(Link link) -> between(out, CUT, link.a(), link.b());
            case Fault.Mend(Link link) -> between(out, MEND, link.a(), link.b());
            case Fault.Partition partition -> {
                out.tag(PARTITION);
                out.list(partition.groups(), group -> out.list(group, loc -> values.loc(out, loc)));
            }
            case Fault.Slow slow -> {
                between(out, SLOW, slow.from(), slow.to());
                out.flag(slow.bothWays());
                out.number(slow.delayNanos());
                out.number(slow.jitterNanos());
            }
            case Fault.Flaky flaky -> {
                between(out, FLAKY, flaky.from(), flaky.to());
                out.flag(flaky.bothWays());
                out.real(flaky.loss());
                out.real(flaky.duplicate());
            }
        }
    }

    Fault fault(WireDecoder in) {
        int tag = in.tag();
        return switch (tag) {
            case OF_NODE -> new Fault.OfNode(in.choice(KINDS), values.loc(in));
            case LOSE -> new Fault.Lose(values.loc(in), in.flag() ? values.pattern(in) : null);
            case DUPLICATE -> new Fault.Duplicate(values.loc(in), in.flag() ? values.pattern(in) : null);
            case SUSPECT -> new Fault.Suspect(values.loc(in), values.loc(in));
            case CUT -> new Fault.Cut(new Link(values.loc(in), values.loc(in)));
            case MEND -> new Fault.Mend(new Link(values.loc(in), values.loc(in)));
            case PARTITION -> new Fault.Partition(in.list(() -> in.list(() -> values.loc(in))));
            case SLOW -> new Fault.Slow(values.loc(in), values.loc(in), in.flag(), in.natural(), in.natural());
            case FLAKY -> new Fault.Flaky(values.loc(in), values.loc(in), in.flag(), in.real(), in.real());
            default -> throw WireDecoder.unknown("fault", tag);
        };
    }

    private void ofTuple(WireEncoder out, int tag, Loc node, @Nullable TemplateValue pattern) {
        out.tag(tag);
        values.loc(out, node);
        out.flag(pattern != null);
        if (pattern != null) {
            values.pattern(out, pattern);
        }
    }

    private void between(WireEncoder out, int tag, Loc a, Loc b) {
        out.tag(tag);
        values.loc(out, a);
        values.loc(out, b);
    }
}
