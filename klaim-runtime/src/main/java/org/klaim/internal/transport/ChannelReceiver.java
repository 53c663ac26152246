package org.klaim.internal.transport;

import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Nanos;

/** The receiving half of a channel: drops repeats, restores order, and decides when to acknowledge. */
final class ChannelReceiver {
    /** Long enough for the acknowledgement to ride on a message, and well short of the sender's timeout. */
    private static final long ACK_DELAY = 5 * Nanos.MILLISECOND;

    private final long mostEarly;
    private @Nullable TreeMap<Long, Message> early;
    private long received;
    private long ackDue = Nanos.NEVER;

    ChannelReceiver(long window) {
        mostEarly = window / MessageSizes.OVERHEAD + 1;
    }

    /** How many messages have been delivered. */
    long received() {
        return received;
    }

    long ackDue() {
        return ackDue;
    }

    /** Says whether the message is the next one. If it is early, or must wait, it is kept for {@link #poll}. */
    boolean admit(long number, Message message, boolean mustWait) {
        if (number == received && !mustWait) {
            if (early != null) {
                early.remove(number);
            }
            received++;
            return true;
        }
        if (number >= received && number - received <= mostEarly) {
            if (early == null) {
                early = new TreeMap<>();
            }
            early.put(number, message);
        }
        return false;
    }

    /** The next message, if it has been kept. */
    @Nullable
    Message poll() {
        Message message = early == null ? null : early.remove(received);
        if (message != null) {
            received++;
        }
        return message;
    }

    void oweAck(long now) {
        ackDue = Math.min(ackDue, Nanos.after(now, ACK_DELAY));
    }

    /** The acknowledgement for a packet that is leaving. */
    long ack() {
        ackDue = Nanos.NEVER;
        return received;
    }
}
