package org.klaim.internal.node.process;

import java.util.ArrayList;
import java.util.List;

/** The processes that can move, first come first. Taking any other one is as cheap, for a seeded scheduler. */
public final class RunQueue {
    private final List<ScriptProcess> queue = new ArrayList<>();
    private int head;
    private int computing;

    public int size() {
        return queue.size() - head;
    }

    /** How many of them have not reached their next action. */
    public int computing() {
        return computing;
    }

    void add(ScriptProcess process) {
        queue.add(process);
        computing += process.isComputing() ? 1 : 0;
    }

    public ScriptProcess get(int index) {
        return queue.get(head + index);
    }

    /** Takes one out, and gives its place to the first. */
    ScriptProcess take(int index) {
        ScriptProcess taken = queue.set(head + index, queue.get(head));
        computing -= taken.isComputing() ? 1 : 0;
        head++;
        if (head == queue.size()) {
            queue.clear();
            head = 0;
        } else if (head >= 64 && head >= size()) {
            compact();
        }
        return taken;
    }

    void removeDead() {
        compact();
        queue.removeIf(process -> process.status == ScriptProcess.Status.DEAD);
        computing = (int) queue.stream().filter(ScriptProcess::isComputing).count();
    }

    private void compact() {
        queue.subList(0, head).clear();
        head = 0;
    }
}
