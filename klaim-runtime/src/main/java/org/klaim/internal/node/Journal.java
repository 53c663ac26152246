package org.klaim.internal.node;

import java.util.ArrayList;
import java.util.List;
import org.klaim.internal.replica.JournalRecord;

/**
 * Holds back a replicated node's answers until the changes before them are safe.
 *
 * <p>One batch is on its way at a time, and the next one collects meanwhile, so batches grow with the load and nobody
 * waits for one to fill. Answers that change nothing wait too: they may show a change that is not safe yet, or come
 * from a node that has been taken over without knowing.
 */
final class Journal {
    private final NodeDriver driver;
    private final boolean enabled;
    private List<JournalRecord> notes = new ArrayList<>(0);
    private List<Runnable> answers = new ArrayList<>(0);
    private boolean storing;

    Journal(NodeContext context) {
        driver = context.driver;
        enabled = context.spec.replicated() && !context.endpoint.isGuest();
    }

    /** Callers ask first, so that a plain node builds no notes. */
    boolean isEnabled() {
        return enabled;
    }

    void note(JournalRecord note) {
        if (enabled) {
            notes.add(note);
        }
    }

    void whenSafe(Runnable answer) {
        if (enabled) {
            answers.add(answer);
        } else {
            answer.run();
        }
    }

    boolean isIdle() {
        return !storing && notes.isEmpty() && answers.isEmpty();
    }

    void flush() {
        if (!enabled || storing || isIdle()) {
            return;
        }
        List<JournalRecord> batch = notes;
        List<Runnable> waiting = answers;
        notes = new ArrayList<>();
        answers = new ArrayList<>();
        storing = true;
        driver.persist(batch, () -> {
            storing = false;
            waiting.forEach(Runnable::run);
        });
    }
}
