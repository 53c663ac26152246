package org.klaim.net.internal.http.actions;

import java.util.HashMap;
import java.util.Map;
import org.klaim.internal.api.CallSubmitter;
import org.klaim.internal.value.Loc;
import org.klaim.net.internal.live.LiveEngine;

/** Keeps one caller for each locality, which saves making one for each action and keeps its actions in order. Not thread-safe. */
public final class CallerCache {
    /** Clients can name any number of fresh localities. */
    private static final int MOST_FRESH = 1_024;

    private final LiveEngine engine;
    private final Map<Loc, CallSubmitter> callers = new HashMap<>();

    public CallerCache(LiveEngine engine) {
        this.engine = engine;
    }

    public CallSubmitter at(Loc self) {
        CallSubmitter caller = callers.get(self);
        if (caller == null) {
            if (callers.size() >= engine.net().nodes().size() + MOST_FRESH) {
                callers.keySet().removeIf(Loc::isFresh);
            }
            caller = engine.caller(self);
            callers.put(self, caller);
        }
        return caller;
    }
}
