package org.klaim.internal.wire;

import java.util.List;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.value.Code;
import org.klaim.internal.value.Loc;

/** What the node numbers and the packed code in some bytes stand for. Bytes that were stored may stem from another net. */
public interface NetReferences {
    /** How many nodes the net of the writer had. */
    int nodeCount();

    Loc node(int number);

    Code code(List<Object> packed);

    /** For bytes that were written under this very net. */
    static NetReferences of(NetSpec net) {
        return new NetReferences() {
            @Override
            public int nodeCount() {
                return net.nodes().size();
            }

            @Override
            public Loc node(int number) {
                return net.localities().get(number);
            }

            @Override
            public Code code(List<Object> packed) {
                return net.library().unpack(packed);
            }
        };
    }
}
