package org.klaim.internal.lang.run;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.value.Code;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TemplateValue;

/**
 * Finds all that a process, and those that it starts, might do from now on. The checker's reduction rests on it.
 *
 * <p>It runs the code with what it knows. Whatever an action or an acting function returns is unknown, as is anything computed from that, and
 * an unknown condition goes both ways. A call cannot change its caller's variables, so callee and caller are followed
 * apart and no stack is needed. After a few visits to one instruction, the values that vary there become unknown,
 * which ends the search.
 */
public final class FutureActionAnalysis {
    private static final int EXACT_VISITS = 8;

    /** Hears each possible action, perhaps repeatedly. An unknown locality is null, an unknown field a wildcard. */
    public interface Listener {
        void out(@Nullable Loc from, @Nullable Loc target, TemplateValue tuple);

        void query(@Nullable Loc from, @Nullable Loc target, Action.Verb verb, TemplateValue template, boolean timed);

        void eval(@Nullable Loc from, @Nullable Loc target);

        void relink(@Nullable Loc from, @Nullable Loc peer);

        /** An {@code up} or a {@code down}. */
        void detect(@Nullable Loc from, @Nullable Loc node);

        /** An action with a lease or a time, or an {@code outall}. */
        void lease(@Nullable Loc from, @Nullable Loc target);

        /** A step that touches no tuple, link or other node. */
        void local(@Nullable Loc from);

        /** Code that is not known yet will run. */
        void anything();
    }

    private record Site(CompiledBody body, int pc) {}

    /** What is known at an instruction; null stands for unknown. */
    private record Point(
            Site site,
            List<@Nullable Object> slots,
            @Nullable Loc here,
            @Nullable Loc self) {
        Point join(Point other) {
            List<@Nullable Object> common = new ArrayList<>(slots);
            for (int i = 0; i < common.size(); i++) {
                common.set(i, agreed(slots.get(i), other.slots.get(i)));
            }
            return new Point(site, common, agreed(here, other.here), agreed(self, other.self));
        }

        private static <T> @Nullable T agreed(@Nullable T a, @Nullable T b) {
            return Objects.equals(a, b) ? a : null;
        }
    }

    private final NetSpec net;
    private final Listener listener;
    private final Map<Site, List<Point>> visits = new HashMap<>();
    private final Deque<Point> pending = new ArrayDeque<>();

    public FutureActionAnalysis(NetSpec net, Listener listener) {
        this.net = net;
        this.listener = listener;
    }

    /** Tells what may follow the pending action of a process. */
    public void after(ProcessSnapshot process) {
        for (CallFrame frame = process.top; frame != null; frame = frame.caller) {
            Point point = new Point(
                    new Site(frame.body, frame.pc), new ArrayList<>(List.of(frame.slots)), process.here(), frame.self);
            if (frame.depth == process.top.depth && !process.waiting) {
                reach(point, frame.pc, point.slots);
            } else {
                goOn(point);
            }
        }
        drain();
    }

    /** Tells what code may do once it is started at a locality. */
    public void from(Code code, Loc where) {
        start(code, where, where);
        drain();
    }

    private void drain() {
        while (!pending.isEmpty()) {
            visit(pending.remove());
        }
    }

    private void visit(Point point) {
        EvaluationContext env = new EvaluationContext(point.slots.toArray(), net.limits(), net, null);
        env.standAt(point.self);
        int next = point.site.pc + 1;
        switch (point.site.body.code[point.site.pc]) {
            case Instruction.Assign assign ->
                reach(point, next, with(point.slots, assign.slot(), env.guess(assign.value())));
            case Instruction.Unless branch
            when env.guess(branch.condition()) instanceof Boolean holds ->
                reach(point, holds ? next : branch.jump().pc, point.slots);
            case Instruction.Call call
            when call.result() != Instruction.NOWHERE && call.proc().firstEffect() == null -> {
                CompiledExpr value =
                        new FunctionCall(call.proc(), call.arguments(), 0, point.site.body.places[point.site.pc]);
                reach(point, next, with(point.slots, call.result(), env.guess(value)));
            }
            case Instruction.Iterate round -> iterate(round, point);
            case Instruction instruction -> {
                foresee(instruction, point, env);
                goOn(point);
            }
        }
    }

    private void foresee(Instruction instruction, Point point, EvaluationContext env) {
        switch (instruction) {
            case Instruction.Call call -> enter(call.proc(), guesses(call.arguments(), env), point.here, point.self);
            case Instruction.CallValue call -> start(call.code(), env, point.here, point.self);
            case Instruction.Spawn spawn -> start(spawn.code(), env, point.here, point.self);
            case Instruction.Act act -> tell(act.request(), act.within() != null, point.here, env);
            default -> {}
        }
    }

    private void tell(ActionBuilder request, boolean timed, @Nullable Loc here, EvaluationContext env) {
        switch (request) {
            case ActionBuilder.Out out -> listener.out(here, target(out.target(), here, env), env.guess(out.fields()));
            case ActionBuilder.Query query -> {
                Loc target = target(query.target(), here, env);
                listener.query(here, target, query.verb(), env.guess(query.fields()), timed);
            }
            case ActionBuilder.Eval eval -> {
                Loc target = target(eval.target(), here, env);
                listener.eval(here, target);
                start(eval.code(), env, target, target);
            }
            case ActionBuilder.Relink relink -> listener.relink(here, target(relink.peer(), here, env));
            case ActionBuilder.Select select -> select.branches().forEach(branch -> tell(branch, timed, here, env));
            case ActionBuilder.Detect detect -> listener.detect(here, target(detect.node(), here, env));
            case LeaseActionBuilder lease -> listener.lease(here, target(lease.target(), here, env));
            default -> listener.local(here);
        }
    }

    private void iterate(Instruction.Iterate round, Point point) {
        Object over = point.slots.get(round.source());
        Object size = over instanceof List<?> list ? Long.valueOf(list.size()) : over;
        int next = point.site.pc + 1;
        if (!(size instanceof Long end && point.slots.get(round.position()) instanceof Long position)) {
            reach(point, next, with(with(point.slots, round.position(), null), round.variable(), null));
            reach(point, round.jump().pc, point.slots);
        } else if (position < end) {
            Object element = over instanceof List<?> list ? list.get(position.intValue()) : position;
            reach(point, next, with(with(point.slots, round.position(), position + 1), round.variable(), element));
        } else {
            reach(point, round.jump().pc, point.slots);
        }
    }

    /** Follows every way out of an instruction, forgetting what it writes. */
    private void goOn(Point point) {
        Instruction instruction = point.site.body.code[point.site.pc];
        if (instruction.fallsThrough()) {
            List<@Nullable Object> slots = point.slots;
            for (int slot : instruction.writes()) {
                slots = slot == Instruction.NOWHERE ? slots : with(slots, slot, null);
            }
            reach(point, point.site.pc + 1, slots);
        }
        JumpLabel jump = instruction.jump();
        if (jump != null) {
            reach(point, jump.pc, point.slots);
        }
    }

    private void start(CompiledExpr code, EvaluationContext env, @Nullable Loc here, @Nullable Loc self) {
        if (code instanceof CompiledExpr.Enclose written) {
            enter(written.body(), guesses(written.inputs(), env), here, self);
        } else {
            start(env.guess(code), here, self);
        }
    }

    private void start(@Nullable Object code, @Nullable Loc here, @Nullable Loc self) {
        if (code instanceof Closure closure) {
            enter(
                    closure.body(),
                    new ArrayList<>(closure.captured()),
                    here,
                    closure.scope() == null ? self : closure.scope());
        } else {
            listener.anything();
        }
    }

    private void enter(CompiledBody body, List<@Nullable Object> inputs, @Nullable Loc here, @Nullable Loc self) {
        List<@Nullable Object> slots = new ArrayList<>(Collections.nCopies(body.slots, Interpreter.UNSET));
        for (int i = 0; i < inputs.size(); i++) {
            slots.set(body.inputs[i], inputs.get(i));
        }
        reach(new Point(new Site(body, 0), slots, here, self), 0, slots);
    }

    private void reach(Point from, int pc, List<@Nullable Object> slots) {
        BitSet live = from.site.body.liveAt(pc);
        List<@Nullable Object> kept = new ArrayList<>(slots);
        for (int slot = live.nextClearBit(0); slot < kept.size(); slot = live.nextClearBit(slot + 1)) {
            kept.set(slot, Interpreter.UNSET);
        }
        Point point = new Point(new Site(from.site.body, pc), kept, from.here, from.self);
        List<Point> earlier = visits.computeIfAbsent(point.site, unused -> new ArrayList<>());
        if (earlier.size() >= EXACT_VISITS && !earlier.contains(point)) {
            point = point.join(earlier.getLast());
        }
        if (!earlier.contains(point)) {
            earlier.add(point);
            pending.add(point);
        }
    }

    private static @Nullable Loc target(@Nullable CompiledExpr target, @Nullable Loc here, EvaluationContext env) {
        return target == null ? here : env.guess(target) instanceof Loc loc ? loc : null;
    }

    private static List<@Nullable Object> guesses(CompiledExpr[] terms, EvaluationContext env) {
        List<@Nullable Object> values = new ArrayList<>();
        for (CompiledExpr term : terms) {
            values.add(env.guess(term));
        }
        return values;
    }

    private static List<@Nullable Object> with(List<@Nullable Object> slots, int slot, @Nullable Object value) {
        List<@Nullable Object> changed = new ArrayList<>(slots);
        changed.set(slot, value);
        return changed;
    }
}
