package org.klaim.internal.node.calling;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.fabric.FabricChange;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.value.Code;
import org.klaim.internal.value.Loc;

/** The node itself as a caller, when it returns a tuple that was taken for nobody or acts for an outsider. It outlives the node's crashes. */
final class NodeAsCaller extends LocalProcess {
    private final OpenCalls open = new OpenCalls();

    NodeAsCaller(Loc self) {
        super(0, self, FabricChange.IMMORTAL);
    }

    @Override
    public @Nullable Code code() {
        return null;
    }

    @Override
    public SourcePosition place() {
        return SourcePosition.of("a Java caller");
    }

    @Override
    public List<Call> calls() {
        return open.toList();
    }

    @Override
    protected void opened(Call call) {
        open.add(call);
    }

    @Override
    protected void closed(Call call) {
        open.remove(call);
    }
}
