package org.klaim.internal.story;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.BlockedProcess;
import org.klaim.internal.model.Fault;
import org.klaim.internal.model.Link;
import org.klaim.internal.model.NetDraft;
import org.klaim.internal.model.Property;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.value.TupleValue;
import org.klaim.internal.value.Wildcard;

class StoryTest {
    private static final SourcePosition PLACE = new SourcePosition("/some/dir/job.klaim", 7, 3, "  in(\"job\", !n)@b");
    private static final TupleValue JOB = TupleValue.of("job", 1L);

    private final NetDraft nodes = new NetDraft();
    private final Loc a = nodes.node("a", "a", false, false);
    private final Loc b = nodes.node("b", "b", false, false);
    private final Action take = new Action.Query(Action.Verb.IN, b, TemplateValue.of("job", Wildcard.ANY));

    private StoryDraft draft() {
        nodes.tuple(b, JOB);
        nodes.linkAll();
        return new StoryDraft(nodes.finish(null));
    }

    @Test
    void tellsStepsWaitersAndFailures() {
        StoryDraft draft = draft();
        draft.now(1_500_000);
        draft.action("Worker", a, PLACE, take, new ActionResult.Found(JOB, 0));
        draft.now(20_000_000);
        draft.fault(new Fault.OfNode(Fault.Kind.CRASH, b));
        Property done =
                new Property(Property.Kind.FINALLY, "done", new SourcePosition("job.klaim", 9, 1, ""), view -> false);
        BlockedProcess waiter = new BlockedProcess(a, PLACE, take.toString(), BlockedProcess.Why.NODE_DOWN);

        Story story = draft.finish(List.of(new Verdict(done, false)), List.of(), List.of(waiter));

        assertThat(story.tell()).isEqualTo("""
                  1.   1.500ms  a Worker  in("job", _)@b -> ("job", 1)  job.klaim:7  in("job", !n)@b
                  2.  20.000ms  FAULT     crash b
                Left waiting:
                  a  in("job", _)@b  node down  job.klaim:7  in("job", !n)@b
                job.klaim:9:1: finally "done" does not hold
                """);
    }

    @Test
    void aLongStoryKeepsItsOpeningItsFaultsAndItsEnd() {
        StoryDraft draft = draft();
        for (int i = 1; i <= 1000; i++) {
            if (i == 500) {
                draft.fault(new Fault.Cut(new Link(a, b)));
            } else {
                draft.print("", a, "line " + i + "\u001b[2J");
            }
        }

        String text = draft.finish(List.of(), List.of(), List.of()).tell(12);

        assertThat(text)
                .containsSubsequence("line 2", "497 steps left out", "cut a -- b", "491 steps left out", "line 1000")
                .doesNotContain("\u001b")
                .hasLineCount(14);
    }

    @Test
    void aLassoSaysWhichStepsRepeat() {
        StoryDraft draft = draft();
        draft.print("", a, "once");
        draft.startCycle();
        assertThat(draft.finish(List.of(), List.of(), List.of()).tell())
                .containsSubsequence("once", "stays in this state");

        draft.print("", a, "again");
        assertThat(draft.finish(List.of(), List.of(), List.of()).tell())
                .containsSubsequence("once", "repeat for ever", "again", "Back to step 2.");
    }

    @Test
    void rebuildsTheStateAtAnyStep() {
        StoryDraft draft = draft();
        Loc hidden = b.fresh(5);
        draft.action("", b, PLACE, new Action.Out(hidden, JOB), ActionResult.DONE);
        draft.change(new StateChange.Added(hidden, JOB));
        draft.fault(new Fault.OfNode(Fault.Kind.CRASH, b));
        draft.change(new StateChange.Became(b, StateChange.Condition.DOWN));
        draft.change(new StateChange.Removed(hidden, JOB));
        draft.change(new StateChange.Removed(b, JOB));

        Story story = draft.finish(List.of(), List.of(), List.of());

        assertThat(story.stateAfter(0).tuples(hidden)).isEmpty();
        assertThat(story.stateAfter(1).tuples(hidden)).containsExactly(JOB.toString());
        assertThat(story.stateAfter(2).tuples(hidden)).isEmpty();
        assertThat(story.stateAfter(2).tuples(b)).isEmpty();
        assertThat(story.stateAfter(2).condition(hidden)).isEqualTo(StateChange.Condition.DOWN);
    }

    @Test
    void findsTheChangesThatLeadToAState() {
        StoryState state = draft().finish(List.of(), List.of(), List.of()).stateAfter(0);
        StoryState next = new StoryState();
        next.apply(new StateChange.Added(a, JOB));
        next.apply(new StateChange.Became(b, StateChange.Condition.PAUSED));

        assertThat(state.changesTo(next))
                .containsExactly(
                        new StateChange.Added(a, JOB),
                        new StateChange.Removed(b, JOB),
                        new StateChange.Relinked(new Link(a, b), false),
                        new StateChange.Became(b, StateChange.Condition.PAUSED));
    }
}
