package org.klaim.internal.node.attributes;

import org.klaim.internal.fabric.Inbox;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.Attributes;
import org.klaim.internal.model.ProcessException;
import org.klaim.internal.node.calling.Call;
import org.klaim.internal.node.calling.OutgoingCalls;
import org.klaim.internal.node.context.Journal;
import org.klaim.internal.node.context.NodeContext;
import org.klaim.internal.replica.JournalRecord;

/** Keeps the attributes of one node, and tells the journal, the router and the observer of each change. */
public final class NodeAttributes {
    final NodeContext context;
    final Inbox inbox;
    private final Journal journal;
    private final OutgoingCalls calls;
    private final AttributeObserver observer;
    private Attributes visible;

    /** Grows with every change, so that those who wait for one can tell. */
    private long version;

    NodeAttributes(NodeContext context, Journal journal, OutgoingCalls calls, AttributeObserver observer) {
        this.context = context;
        this.journal = journal;
        this.calls = calls;
        this.observer = observer;
        inbox = context.fabric.router().inbox(context.endpoint);
        visible = context.attributes.visible();
    }

    /** Takes the values that an earlier life has left, over the declared ones. */
    public void restore(JournalRecord.Attributed stored) {
        stored.values().forEach((name, value) -> context.attributes = context.attributes.with(name, value));
    }

    /** Lets the router know the node's first attributes. */
    public void start() {
        visible = context.attributes.visible();
        context.fabric.router().describe(inbox, visible);
    }

    /** Goes back to the declared attributes. The journal has forgotten the others along with the tuples. */
    public void reset() {
        Attributes before = context.attributes;
        context.attributes = context.spec.attributes();
        start();
        version++;
        observer.attributesChanged(context.spec.loc(), before, context.attributes);
    }

    Attributes visible() {
        return visible;
    }

    long version() {
        return version;
    }

    /** Whether the node may have these attributes from the time that it has delivered. If not, later messages come first. */
    boolean mayBecome(Attributes after) {
        return after.equals(context.attributes)
                || context.fabric.router().tryDescribe(inbox, after.visible(), context.clock.delivered());
    }

    /** An action takes effect at the time that the node has delivered, and leaves these attributes. */
    void perform(Call call, Attributes after, ActionResult result) {

        Attributes before = context.attributes;
        boolean changes = !after.equals(before);
        if (changes) {
            context.attributes = after;
            version++;
            if (!after.visible().equals(visible)) {
                start();
            }
            journal.append(new JournalRecord.Attributed(after.values()));
            observer.attributesChanged(context.spec.loc(), before, after);
        }
        call.tookEffect(context);
        if (changes || call.action() instanceof Action.Await) {
            journal.whenSafe(() -> calls.answered(call, result));
        } else {
            calls.answered(call, result);
        }
    }

    /** Ends a call that has had no effect. */
    void answer(Call call, ActionResult result) {
        calls.answered(call, result);
    }

    /** Ends a call whose predicate or value cannot be computed, unless another branch of its {@code select} is going. */
    boolean fail(Call call, ProcessException error) {
        boolean mayEnd = call.reserve();
        if (mayEnd) {
            answer(call, refusal(error));
        }
        return mayEnd;
    }

    static ActionResult refusal(ProcessException error) {
        return new ActionResult.Refused(String.valueOf(error.getMessage()));
    }
}
