package org.klaim.check.internal.moves;

import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.klaim.check.internal.state.ActionRenaming;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.AttributeRules;
import org.klaim.internal.model.Attributes;
import org.klaim.internal.model.Broadcast;
import org.klaim.internal.model.Failure;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.model.ProcessException;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.value.Loc;

/**
 * One action on attributes, with all that its {@link Outcome} depends on.
 *
 * @param received the message that is offered to it, if it listens
 */
public record AttributeStep(
        Action.Guarded action,
        Loc here,
        SourcePosition place,
        Attributes own,
        @Nullable Broadcast received) {
    /**
     * What comes of an action that can go.
     *
     * @param after the node's attributes, which a failure leaves as they were
     */
    public record Outcome(
            Attributes after,
            @Nullable Broadcast sent,
            @Nullable Failure failure) {}

    /** Null if the action cannot go. */
    public @Nullable Outcome outcome(NetSpec net) {
        try {
            boolean goes = action instanceof Action.Receive receive
                    ? received != null
                            && received.addresses(net, own.visible())
                            && AttributeRules.accepts(net, receive, own, received)
                    : AttributeRules.isEnabled(net, action, own);
            if (!goes) {
                return null;
            }
            Broadcast sent = action instanceof Action.Send send ? AttributeRules.message(net, send, here, own) : null;
            return new Outcome(AttributeRules.after(net, action, own, received), sent, null);
        } catch (ProcessException error) {
            return new Outcome(own, null, error.at(here));
        }
    }

    public AttributeStep renamed(UnaryOperator<Loc> rename) {
        return new AttributeStep(
                (Action.Guarded) ActionRenaming.renamed(action, rename),
                rename.apply(here),
                place,
                ActionRenaming.renamed(own, rename),
                received == null ? null : ActionRenaming.renamed(received, rename));
    }

    /** Whether renaming what the step is given does no more than rename what comes of it. */
    public boolean commutesWith(UnaryOperator<Loc> rename, NetSpec net) {
        Outcome one = outcome(net);
        Outcome other = renamed(rename).outcome(net);
        if (one == null || other == null) {
            return one == null && other == null;
        }
        return ActionRenaming.renamed(one.after, rename).equals(other.after)
                && Objects.equals(one.sent == null ? null : ActionRenaming.renamed(one.sent, rename), other.sent)
                && (one.failure == null) == (other.failure == null);
    }
}
