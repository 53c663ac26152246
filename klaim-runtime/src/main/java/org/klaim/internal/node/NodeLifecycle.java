package org.klaim.internal.node;

import org.jspecify.annotations.Nullable;
import org.klaim.internal.fabric.FabricChange;
import org.klaim.internal.model.Failure;
import org.klaim.internal.model.Fault;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.node.attributes.NodeAttributes;
import org.klaim.internal.node.context.NodeContext;
import org.klaim.internal.node.process.ProcessObserver;
import org.klaim.internal.node.process.ProcessTable;
import org.klaim.internal.node.serving.ActionExecutor;
import org.klaim.internal.node.serving.RemoteRequests;
import org.klaim.internal.replica.ReplicaState;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.value.Code;
import org.klaim.internal.value.Loc;

/** What a start, and each fault of a node, do to its tuples and processes. */
record NodeLifecycle(
        NodeContext context,
        ActionExecutor executor,
        RemoteRequests remoteRequests,
        ProcessTable processes,
        NodeAttributes attributes,
        ProcessObserver observer) {
    private static final long REPLICA_RESTART_DELAY = 10 * Nanos.MILLISECOND;

    /** @param replica what an earlier life left behind; null to begin with the declared tuples */
    void begin(@Nullable ReplicaState replica) {
        if (replica == null) {
            putDeclaredTuples();
        } else {
            ReplicaRecovery.restore(replica, executor, remoteRequests, attributes);
        }
        attributes.start();
        if (context.status.up()) {
            startDeclaredProcesses();
        } else {
            restartLater();
        }
    }

    /** Says whether the fault found a victim. */
    boolean strike(Fault.Kind kind, Loc where) {
        switch (kind) {
            case CRASH -> {
                processes.killAll();
                executor.endCursors();
                if (!context.spec.replicated()) {
                    executor.clear();
                    attributes.reset();
                }
                restartLater();
            }
            case RESTART -> {
                if (!context.spec.replicated()) {
                    putDeclaredTuples();
                }
                startDeclaredProcesses();
            }
            case WIPE -> {
                processes.killAll();
                executor.clear();
                attributes.reset();
            }
            case KILL -> {
                return processes.killOne(where);
            }
            case PAUSE, RESUME -> {}
        }
        return true;
    }

    private void putDeclaredTuples() {
        context.spec.tuples().forEach(tupleValue -> executor.put(context.spec.loc(), tupleValue));
    }

    private void startDeclaredProcesses() {
        if (context.stopped) {
            return;
        }
        for (Code code : context.spec.processes()) {
            try {
                processes.start(context.spec.loc(), code);
            } catch (IllegalArgumentException refusal) {
                String reason = String.valueOf(refusal.getMessage());
                observer.failed(new Failure(context.spec.loc(), SourcePosition.of(code.source()), reason, null));
                return;
            }
        }
    }

    /** A replicated node comes back from a crash by itself. */
    private void restartLater() {
        if (context.spec.replicated()) {
            FabricChange restart = new FabricChange.Inject(new Fault.OfNode(Fault.Kind.RESTART, context.spec.loc()));
            context.after(REPLICA_RESTART_DELAY, () -> context.propose(restart, applied -> {}));
        }
    }
}
