package org.klaim.internal.node.process;

import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.node.calling.Call;
import org.klaim.internal.node.calling.LocalProcess;
import org.klaim.internal.node.calling.OpenCalls;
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
    private volatile boolean ownsLeases;
    private final OpenCalls open = new OpenCalls();

    /** Whether it has ever waited for a message. */
    boolean hasListened;

    /** Whether its last step was such a wait, and it has begun nothing since. */
    boolean hasJustListened;

    /** Whether it has stayed away from the node for so long that no message waits for it, until its next step. */
    boolean isAbsent;

    /** The futures of its {@code receive}s that have a result, and whose callbacks have yet to run. */
    int dueCallbacks;

    @Nullable
    Body body;

    AgentProcess(long id, Loc self, int life, @Nullable Code code, Consumer<AgentProcess> callsChanged) {
        super(id, self, life);
        this.code = code;
        ownsLeases = code != null;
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

    public void markKilled() {
        killed = true;
    }

    @Override
    public boolean ownsLeases() {
        return ownsLeases;
    }

    /** Marks a caller from outside the net as one that lives in this JVM. */
    public void markOwnsLeases() {
        ownsLeases = true;
    }

    @Override
    public void stepped(long time) {
        super.stepped(time);
        hasJustListened = false;
        isAbsent = false;
    }

    /** Counts the {@code receive}s whose callbacks are due, and may wait for the next message. */
    public void addDueCallbacks(int count) {
        dueCallbacks += count;
        callsChanged.accept(this);
    }

    public int openCalls() {
        return open.size();
    }

    @Override
    public List<Call> calls() {
        return open.toList();
    }

    @Override
    protected void opened(Call call) {
        hasJustListened = false;
        open.add(call);
        if (open.size() == 1) {
            callsChanged.accept(this);
        }
    }

    @Override
    protected void closed(Call call) {
        hasJustListened = call.action().listens() && !call.hasCallbacks();
        hasListened |= call.action().listens();
        open.remove(call);
        if (open.size() == 0) {
            callsChanged.accept(this);
        }
    }
}
