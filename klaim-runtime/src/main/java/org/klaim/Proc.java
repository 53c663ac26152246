package org.klaim;

import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.AgentCall;
import org.klaim.internal.value.Code;
import org.klaim.internal.value.Values;

/**
 * A process as a value, which a tuple can carry and {@link Space#eval(Proc)} can start: {@code .klaim} code, or the name
 * of a Java agent with its arguments. No class ever travels. Immutable.
 */
public final class Proc {
    final Code code;

    Proc(Code code) {
        this.code = code;
    }

    /**
     * A call of a Java agent.
     *
     * @param agent the name under which the host that starts it has it, from {@link Net.Builder#agent}
     * @param arguments values, which the agent finds in {@link Context#arguments}
     * @return the process
     */
    public static Proc of(String agent, Object... arguments) {
        return new Proc(new AgentCall(agent, Fields.tupleValue(arguments).fields()));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Proc that && code.equals(that.code);
    }

    @Override
    public int hashCode() {
        return code.hashCode();
    }

    @Override
    public String toString() {
        return Values.show(code);
    }
}
