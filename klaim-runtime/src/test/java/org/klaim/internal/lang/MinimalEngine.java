package org.klaim.internal.lang;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.LimitException;
import org.klaim.internal.model.Limits;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.model.NetView;
import org.klaim.internal.model.NodeSpec;
import org.klaim.internal.model.Script;
import org.klaim.internal.model.SteppableProcess;
import org.klaim.internal.value.Code;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.value.TupleValue;

/** The least engine that runs a net: no links, no faults, processes in turn, and timeouts when nothing else moves. */
final class MinimalEngine implements NetView {
    final List<String> printed = new ArrayList<>();

    private final NetSpec net;
    private final Map<Loc, List<TupleValue>> spaces = new HashMap<>();
    private final Deque<Running> processes = new ArrayDeque<>();
    private long secrets;

    private final class Running implements SteppableProcess.Surroundings {
        final Loc where;
        final SteppableProcess process;
        Action pending;

        Running(Loc where, Code code) {
            this.where = where;
            this.process = ((Script) code).start(where);
        }

        @Override
        public NetSpec net() {
            return net;
        }

        @Override
        public void spawn(Code code) {
            if (processes.size() >= net.limits().processes()) {
                throw new LimitException(
                        "too many processes", "processes", net.limits().processes());
            }
            start(where, code);
        }

        @Override
        public void print(String text) {
            printed.add(text);
        }
    }

    MinimalEngine(NetSpec net) {
        this.net = net;
        for (NodeSpec node : net.nodes()) {
            space(node.loc()).addAll(node.tuples());
            node.processes().forEach(code -> start(node.loc(), code));
        }
    }

    static NetSpec parse(String text) {
        return NetLoader.parse("net.klaim", text, Map.of(), List.of(), Limits.DEFAULT);
    }

    static MinimalEngine run(String text) {
        return new MinimalEngine(parse(text)).run();
    }

    MinimalEngine start(Loc where, Code code) {
        processes.add(new Running(where, code));
        return this;
    }

    MinimalEngine run() {
        return run(Integer.MAX_VALUE);
    }

    MinimalEngine run(int mostTurns) {
        int idle = 0;
        for (int turn = 0; turn < mostTurns && !processes.isEmpty() && idle <= 2 * processes.size(); turn++) {
            Running process = processes.remove();
            if (process.pending == null) {
                process.pending = process.process.next(process);
                idle = 0;
            }
            if (process.pending != null) {
                ActionResult result = perform(process.pending, process.where);
                if (result == null && idle > processes.size() && process.process.timeout() != Nanos.NEVER) {
                    result = ActionResult.WITHDRAWN;
                }
                idle = result == null ? idle + 1 : 0;
                if (result != null) {
                    process.process.resume(result);
                    process.pending = null;
                }
                processes.add(process);
            }
        }
        return this;
    }

    /** The tuples of a node in the order of their arrival, as the language writes them. */
    String tuples(String node) {
        return space(net.locality(node)).stream().map(TupleValue::toString).collect(Collectors.joining(" "));
    }

    private ActionResult perform(Action action, Loc where) {
        switch (action) {
            case Action.Out out -> space(out.target()).add(out.tupleValue());
            case Action.Eval eval -> start(eval.target(), eval.code());
            case Action.Query query -> {
                return answer(query);
            }
            case Action.New unused -> {
                return new ActionResult.Value(where.fresh(++secrets));
            }
            case Action.Choose choose -> {
                return new ActionResult.Value(choose.options().getLast());
            }
            default -> {}
        }
        return ActionResult.DONE;
    }

    private ActionResult answer(Action.Query query) {
        List<ActionResult.Found> found = readAll(query.target(), query.pattern()).stream()
                .limit(query.verb().isBulk() ? Long.MAX_VALUE : 1)
                .map(tupleValue -> new ActionResult.Found(tupleValue, 0))
                .toList();
        if (query.verb().removes()) {
            found.forEach(match -> space(query.target()).remove(match.tupleValue()));
        }
        if (query.verb().isBulk()) {
            return new ActionResult.FoundAll(found);
        }
        return !found.isEmpty() ? found.getFirst() : query.verb().waits() ? null : ActionResult.MISSED;
    }

    private List<TupleValue> space(Loc where) {
        return spaces.computeIfAbsent(where, unused -> new ArrayList<>());
    }

    @Override
    public NetSpec net() {
        return net;
    }

    @Override
    public List<TupleValue> readAll(Loc where, TemplateValue pattern) {
        return space(where).stream().filter(pattern::matches).toList();
    }

    @Override
    public boolean alive(Loc where) {
        return true;
    }

    @Override
    public boolean linked(Loc a, Loc b) {
        return net.neighbours(a).contains(b);
    }

    @Override
    public long unfinished() {
        return processes.size();
    }
}
