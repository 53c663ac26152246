package org.klaim.internal.node;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.value.Code;
import org.klaim.internal.value.Loc;

/** Java code at a locality. It runs on a thread of the driver's, and may have many calls open. */
public final class AgentProcess extends LocalProcess {
    /** The driver's side of a running agent. */
    public interface Body {
        /** Interrupts it, without blocking. */
        void abort();

        /** Where it is in its source, if that can be told. */
        @Nullable
        SourcePosition place();
    }

    private final @Nullable Code code;
    private final Consumer<AgentProcess> callsChanged;
    private volatile boolean killed;
    private @Nullable Call youngest;
    private int openCalls;

    @Nullable
    Body body;

    AgentProcess(long id, Loc self, int life, @Nullable Code code, Consumer<AgentProcess> callsChanged) {
        super(id, self, life);
        this.code = code;
        this.callsChanged = callsChanged;
    }

    @Override
    public @Nullable Code code() {
        return code;
    }

    @Override
    public SourcePosition place() {
        SourcePosition place = body == null ? null : body.place();
        return place != null ? place : SourcePosition.of(code == null ? "a Java caller" : code.source());
    }

    /** Whether a fault or the end of its node has ended it. Any thread may ask. */
    public boolean isKilled() {
        return killed;
    }

    void markKilled() {
        killed = true;
    }

    int openCalls() {
        return openCalls;
    }

    @Override
    List<Call> calls() {
        List<Call> calls = new ArrayList<>(openCalls);
        for (Call call = youngest; call != null; call = call.older) {
            calls.add(call);
        }
        return calls.reversed();
    }

    @Override
    void opened(Call call) {
        call.older = youngest;
        if (youngest != null) {
            youngest.younger = call;
        }
        youngest = call;
        if (++openCalls == 1) {
            callsChanged.accept(this);
        }
    }

    @Override
    void closed(Call call) {
        if (call.older != null) {
            call.older.younger = call.younger;
        }
        if (call.younger != null) {
            call.younger.older = call.older;
        } else {
            youngest = call.older;
        }
        call.older = null;
        call.younger = null;
        if (--openCalls == 0) {
            callsChanged.accept(this);
        }
    }
}
