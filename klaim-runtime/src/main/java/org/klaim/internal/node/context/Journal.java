package org.klaim.internal.node.context;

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
public final class Journal {
    private final NodeEnvironment environment;
    private final boolean enabled;
    private List<JournalRecord> records = new ArrayList<>(0);
    private List<Runnable> answers = new ArrayList<>(0);
    private boolean storing;

    public Journal(NodeContext context) {
        environment = context.environment;
        enabled = context.spec.replicated() && !context.endpoint.isGuest();
    }

    /** Callers ask first, so that a plain node builds no records. */
    public boolean isEnabled() {
        return enabled;
    }

    public void append(JournalRecord record) {
        if (enabled) {
            records.add(record);
        }
    }

    public void whenSafe(Runnable answer) {
        if (enabled) {
            answers.add(answer);
        } else {
            answer.run();
        }
    }

    public boolean isIdle() {
        return !storing && records.isEmpty() && answers.isEmpty();
    }

    public void flush() {
        if (!enabled || storing || isIdle()) {
            return;
        }
        List<JournalRecord> batch = records;
        List<Runnable> waiting = answers;
        records = new ArrayList<>();
        answers = new ArrayList<>();
        storing = true;
        environment.persist(batch, () -> {
            storing = false;
            waiting.forEach(Runnable::run);
        });
    }
}
