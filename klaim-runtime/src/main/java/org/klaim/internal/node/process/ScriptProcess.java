package org.klaim.internal.node.process;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.Attributes;
import org.klaim.internal.model.Script;
import org.klaim.internal.model.SteppableProcess;
import org.klaim.internal.node.calling.Call;
import org.klaim.internal.node.calling.LocalProcess;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.value.Code;
import org.klaim.internal.value.Loc;

/** A {@code .klaim} process. */
final class ScriptProcess extends LocalProcess {
    /** Whether a fault has killed this process. */
    enum Status {
        ALIVE,
        /** Killed in the middle of a remote action. Faults fall between steps, so it dies once that step is over. */
        DYING,
        DEAD
    }

    final SteppableProcess routine;
    private final Script code;
    Status status = Status.ALIVE;

    /** Those of its node at its last step. */
    Attributes attributes = Attributes.NONE;

    /** What it does on its next turn; null while it computes or waits. */
    @Nullable
    Action next;

    @Nullable
    Call call;

    ScriptProcess(long id, Loc self, int life, Script code) {
        super(id, self, life);
        this.code = code;
        routine = code.start(self);
    }

    /** Whether its next turn only goes on with local computing. */
    boolean isComputing() {
        return next == null || isPreempted();
    }

    @Override
    public boolean isPreempted() {
        return next instanceof Action.Preempted;
    }

    @Override
    public boolean isSequential() {
        return true;
    }

    @Override
    public Code code() {
        return code;
    }

    @Override
    public SourcePosition place() {
        return routine.place();
    }

    @Override
    public Map<String, Object> variables() {
        return routine.variables();
    }

    @Override
    public List<Call> calls() {
        return call == null ? List.of() : List.of(call);
    }

    @Override
    protected void opened(Call opened) {
        call = opened;
    }

    @Override
    protected void closed(Call closed) {
        call = null;
    }
}
