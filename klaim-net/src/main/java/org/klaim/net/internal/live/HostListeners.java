package org.klaim.net.internal.live;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.klaim.internal.fabric.Endpoint;
import org.klaim.internal.fabric.FabricChange;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.Attributes;
import org.klaim.internal.model.Failure;
import org.klaim.internal.model.Fault;
import org.klaim.internal.node.calling.Call;
import org.klaim.internal.node.calling.LocalProcess;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TupleValue;

/** Passes events on to whoever watches at the moment, and keeps those that the report of a run needs. */
final class HostListeners implements HostListener {
    static final int MOST_FAILURES = 100;

    private static final int MOST_FAULTS = 10_000;

    private final List<Failure> failures = new ArrayList<>();
    private final List<Fault.Scheduled> struck = new ArrayList<>();
    private volatile HostListener[] all = {};
    private volatile boolean detailed;

    /** Processes compute up to their first action once placed, before anyone can watch. What they say waits here. */
    private final List<Runnable> early = new ArrayList<>();

    private volatile boolean begun;

    synchronized void begin() {
        early.forEach(Runnable::run);
        early.clear();
        begun = true;
    }

    private void tell(Consumer<HostListener> event) {
        if (!begun) {
            synchronized (this) {
                if (!begun) {
                    early.add(() -> List.of(all).forEach(event));
                    return;
                }
            }
        }
        List.of(all).forEach(event);
    }

    synchronized void set(HostListener listener, boolean watching) {
        List<HostListener> next = new ArrayList<>(List.of(all));
        if (watching) {
            next.add(listener);
        } else {
            next.remove(listener);
        }
        all = next.toArray(HostListener[]::new);
        detailed = next.stream().anyMatch(HostListener::isDetailed);
    }

    synchronized List<Failure> failures() {
        return List.copyOf(failures);
    }

    synchronized List<Fault.Scheduled> struck() {
        return List.copyOf(struck);
    }

    synchronized void struck(long at, Fault fault) {
        if (struck.size() < MOST_FAULTS) {
            struck.add(new Fault.Scheduled(at, fault));
        }
    }

    @Override
    public boolean isDetailed() {
        return detailed;
    }

    @Override
    public void changed(FabricChange change) {
        for (HostListener listener : all) {
            listener.changed(change);
        }
    }

    @Override
    public void attributesChanged(Loc node, Attributes before, Attributes after) {
        for (HostListener listener : all) {
            listener.attributesChanged(node, before, after);
        }
    }

    @Override
    public void started(LocalProcess process) {
        for (HostListener listener : all) {
            listener.started(process);
        }
    }

    @Override
    public void ended(LocalProcess process, boolean killed) {
        for (HostListener listener : all) {
            listener.ended(process, killed);
        }
    }

    @Override
    public void issued(Call call) {
        if (call.select() == null) {
            for (HostListener listener : all) {
                listener.issued(call);
            }
        }
    }

    @Override
    public void served(Endpoint caller, long call, Loc from, Action.Directed action, ActionResult result) {
        for (HostListener listener : all) {
            listener.served(caller, call, from, action, result);
        }
    }

    @Override
    public void completed(Call call, ActionResult result) {
        if (call.select() == null) {
            for (HostListener listener : all) {
                listener.completed(call, result);
            }
        }
    }

    @Override
    public void added(Loc where, TupleValue tupleValue) {
        if (detailed) {
            List.of(all).forEach(listener -> listener.added(where, tupleValue));
        }
    }

    @Override
    public void removed(Loc where, TupleValue tupleValue) {
        if (detailed) {
            List.of(all).forEach(listener -> listener.removed(where, tupleValue));
        }
    }

    @Override
    public void timeCame(Loc where, TupleValue tupleValue, String outcome) {
        for (HostListener listener : all) {
            listener.timeCame(where, tupleValue, outcome);
        }
    }

    @Override
    public void printed(LocalProcess process, String text) {
        tell(listener -> listener.printed(process, text));
    }

    @Override
    public void failed(Failure failure) {
        synchronized (this) {
            if (failures.size() < MOST_FAILURES) {
                failures.add(failure);
            }
        }
        tell(listener -> listener.failed(failure));
    }

    @Override
    public void restarting(Failure failure, long backoff) {
        tell(listener -> listener.restarting(failure, backoff));
    }
}
