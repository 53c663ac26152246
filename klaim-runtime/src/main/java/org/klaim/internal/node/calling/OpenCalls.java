package org.klaim.internal.node.calling;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The calls of one process that have not completed, as a list that is linked through the calls themselves. */
public final class OpenCalls {
    private @Nullable Call youngest;
    private int size;

    public int size() {
        return size;
    }

    public void add(Call call) {
        call.older = youngest;
        if (youngest != null) {
            youngest.younger = call;
        }
        youngest = call;
        size++;
    }

    public void remove(Call call) {
        if (call.older != null) {
            call.older.younger = call.younger;
        }
        if (call.younger != null) {
            call.younger.older = call.older;
        } else {
            youngest = call.older;
        }
        call.older = null;
        call.younger = null;
        size--;
    }

    /** A copy, oldest first. */
    public List<Call> toList() {
        List<Call> calls = new ArrayList<>(size);
        for (Call call = youngest; call != null; call = call.older) {
            calls.add(call);
        }
        return calls.reversed();
    }
}
