package org.klaim.internal.lang.compile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.lang.run.ActionBuilder;
import org.klaim.internal.lang.run.CompiledExpr;
import org.klaim.internal.lang.run.Instruction;
import org.klaim.internal.lang.run.JumpLabel;
import org.klaim.internal.lang.run.LeaseActionBuilder;
import org.klaim.internal.lang.syntax.Expr;
import org.klaim.internal.lang.syntax.Stmt;
import org.klaim.internal.lang.syntax.TemplateField;
import org.klaim.internal.model.Action;
import org.klaim.internal.text.InputException;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.value.Loc;

/**
 * Compiles {@code claim} and {@code hold}, the statements that settle them, and the times of an {@code out}, for one {@link
 * BodyCompiler}.
 *
 * <p>A lease lives in a slot of its own, which a commit clears. Every way out of the body releases what is still in that slot.
 */
final class LeaseCompiler {
    private static final int[] NO_SLOTS = {};
    private static final Set<String> WORDS =
            Set.of("outall", "claim", "hold", "commit", "commitall", "renew", "release");

    /**
     * A claim or a hold whose body is being compiled. The numbers are slots.
     *
     * @param target {@link Instruction#NOWHERE} for the locality where the process runs
     * @param exit where the body ends, and the lease is released
     * @param end just after that
     */
    private record Block(boolean isClaim, int lease, int target, int length, JumpLabel exit, JumpLabel end) {}

    private final BodyCompiler body;
    private final ExprCompiler expressions;
    private final VariableScope scope;

    /** Outermost first. */
    private final List<Block> open = new ArrayList<>();

    LeaseCompiler(BodyCompiler body, ExprCompiler expressions) {
        this.body = body;
        this.expressions = expressions;
        this.scope = expressions.scope;
    }

    /** How many claims and holds are around the current statement. */
    int depth() {
        return open.size();
    }

    /** Whether a name is one of these statements, which it is unless the program gives it a meaning of its own. */
    boolean isOwnWord(String name) {
        GlobalNames globals = expressions.globals;
        return WORDS.contains(name)
                && !scope.sees(name)
                && !globals.defines(name)
                && !globals.logicalNames.contains(name);
    }

    /** The statement that the parser had to take for a call. Any of the other words is out of place there. */
    Stmt.Put bareOutAll(Stmt.Call call) {
        String problem = switch (call.name()) {
            case "outall" -> call.arguments().size() == 1 ? null : "takes one list of lists";
            case "claim", "hold" -> "needs a lease and a body, as in: " + call.name() + "(...)@l lease 5s { ... }";
            default -> "must be inside a claim or hold of the same process";
        };
        if (problem != null) {
            throw new InputException(call.place(), call.name() + " " + problem);
        }
        return new Stmt.Put(call.place(), new Stmt.Tuples(call.arguments(), true), null, null, null);
    }

    ActionBuilder put(Stmt.Put put) {
        return new LeaseActionBuilder.Put(
                tuples(put.tuples()), body.target(put.target()), term(put.delay()), term(put.ttl()));
    }

    /** Takes a lease or goes to {@code otherwise}. The body follows, and then {@link #endBlock}. */
    void acquire(Stmt.Acquire acquire, JumpLabel otherwise) {
        SourcePosition place = acquire.place();
        CompiledExpr target = body.target(acquire.target());
        int targetSlot = target == null ? Instruction.NOWHERE : keep(target, place);
        int length = keep(expressions.term(acquire.lease()), place);
        Block block = new Block(
                acquire instanceof Stmt.Claim,
                scope.declare("_"),
                targetSlot,
                length,
                new JumpLabel(),
                new JumpLabel());
        ActionBuilder request = switch (acquire) {
            case Stmt.Claim claim ->
                new LeaseActionBuilder.Claim(expressions.template(claim.template()), target(block), scope.read(length));
            case Stmt.Hold hold -> {
                List<TemplateField> unless = hold.unless();
                yield new LeaseActionBuilder.Hold(
                        expressions.terms(hold.fields()),
                        target(block),
                        scope.read(length),
                        unless == null ? null : expressions.template(unless),
                        hold.waits());
            }
        };
        CompiledExpr timeout = term(acquire.within());
        int[] fields = acquire instanceof Stmt.Claim claim ? body.bind(claim.template()) : NO_SLOTS;
        int[] writes = Arrays.copyOf(fields, fields.length + 2);
        writes[fields.length] = block.lease;
        writes[fields.length + 1] = scope.declare(acquire.number());
        body.emit(new Instruction.Act(request, timeout, writes, otherwise), place);
        open.add(block);
    }

    void endBlock(SourcePosition place) {
        Block block = open.removeLast();
        body.mark(block.exit);
        release(block, null, null, place);
        body.mark(block.end);
    }

    /** Releases the leases of all blocks but the outermost {@code kept}, before a jump out of them. */
    void releaseAllBut(int kept, SourcePosition place) {
        open.subList(kept, open.size()).reversed().forEach(block -> release(block, null, null, place));
    }

    /** Settles the innermost lease. Once that has lapsed, control goes to {@code lapsed}, or without one, out of the body. */
    void settle(Stmt.Settle settle, @Nullable JumpLabel lapsed) {
        Block block = open.getLast();
        SourcePosition place = settle.place();
        JumpLabel otherwise = lapsed == null ? block.exit : lapsed;
        switch (settle) {
            case Stmt.Renew unused -> {
                unlessOpen(block, otherwise, place);
                ActionBuilder request = request(Action.Settlement.RENEW, block, null, null, null);
                body.emit(new Instruction.Act(request, scope.read(block.length), NO_SLOTS, otherwise), place);
            }
            case Stmt.Commit commit -> {
                if (!block.isClaim) {
                    throw new InputException(
                            place, "only a claim can be committed, and the innermost block here is a hold");
                }
                unlessOpen(block, otherwise, place);
                ActionBuilder request = request(Action.Settlement.COMMIT, block, commit.results(), null, null);
                body.emit(new Instruction.Act(request, null, NO_SLOTS, otherwise), place);
                body.emit(new Instruction.Assign(block.lease, new CompiledExpr.Constant(false)), place);
            }
            case Stmt.Release release -> {
                if (!block.isClaim && (release.reason() != null || release.delay() != null)) {
                    throw new InputException(place, "a hold is released without a reason or a delay");
                }
                release(block, release.reason(), release.delay(), place);
                body.emit(new Instruction.Jump(block.end), place);
            }
        }
    }

    private void release(Block block, @Nullable Expr reason, @Nullable Expr delay, SourcePosition place) {
        JumpLabel done = new JumpLabel();
        unlessOpen(block, done, place);
        Action.Settlement how = block.isClaim ? Action.Settlement.RELEASE : Action.Settlement.RETURN;
        body.emit(new Instruction.Act(request(how, block, null, reason, delay), null, NO_SLOTS, done), place);
        body.mark(done);
    }

    private ActionBuilder request(
            Action.Settlement how,
            Block block,
            Stmt.@Nullable Tuples results,
            @Nullable Expr reason,
            @Nullable Expr delay) {
        return new LeaseActionBuilder.Settle(
                how,
                scope.read(block.lease),
                target(block),
                results == null ? null : tuples(results),
                term(reason),
                term(delay));
    }

    private void unlessOpen(Block block, JumpLabel otherwise, SourcePosition place) {
        CompiledExpr lease = scope.read(block.lease);
        body.emit(new Instruction.Unless(env -> lease.value(env) instanceof Loc, place, otherwise), place);
    }

    private int keep(CompiledExpr value, SourcePosition place) {
        int slot = scope.declare("_");
        body.emit(new Instruction.Assign(slot, value), place);
        return slot;
    }

    private @Nullable CompiledExpr target(Block block) {
        return block.target == Instruction.NOWHERE ? null : scope.read(block.target);
    }

    private LeaseActionBuilder.Tuples tuples(Stmt.Tuples tuples) {
        return new LeaseActionBuilder.Tuples(expressions.terms(tuples.operands()), tuples.many());
    }

    private @Nullable CompiledExpr term(@Nullable Expr expr) {
        return expr == null ? null : expressions.term(expr);
    }
}
