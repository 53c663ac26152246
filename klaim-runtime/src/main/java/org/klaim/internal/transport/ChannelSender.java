package org.klaim.internal.transport;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import org.klaim.internal.model.Nanos;

/**
 * The sending half of a channel: numbers messages, keeps them until they are acknowledged, and sends them again.
 *
 * <p>At most a window of bytes is in flight. A silent peer gets only a little again on each timeout, so that a stalled
 * connection does not fill up with copies.
 */
final class ChannelSender {
    static final long PACKET_BYTES = 256 << 10;

    private static final long BYTES_TO_A_SILENT_PEER = 8 << 10;
    private static final long FIRST_TIMEOUT = 50 * Nanos.MILLISECOND;
    private static final long LONGEST_TIMEOUT = 500 * Nanos.MILLISECOND;
    private static final long NANOS_PER_BYTE = 20;

    private record Weighed(Message message, long bytes) {}

    /** Consecutive messages, and the number of the first. */
    record Run(long first, List<Message> messages) {}

    private final long window;
    private final Deque<Weighed> unsent = new ArrayDeque<>(1);
    private final Deque<Weighed> inFlight = new ArrayDeque<>(1);
    private long unsentBytes;
    private long bytesInFlight;
    private long acknowledged;
    private long timeout = FIRST_TIMEOUT;
    private long deadline = Nanos.NEVER;
    private boolean heard;

    /** What was in flight at the last timeout is presumed lost, and goes again as fast as it is acknowledged. */
    private long lostBelow;

    private long resentBelow;

    ChannelSender(long window) {
        this.window = window;
    }

    void add(Message message) {
        Weighed weighed = new Weighed(message, MessageSizes.of(message));
        unsent.add(weighed);
        unsentBytes += weighed.bytes();
    }

    boolean hasRoom() {
        return unsentBytes + bytesInFlight < window;
    }

    /** How many messages are not yet acknowledged. */
    int size() {
        return unsent.size() + inFlight.size();
    }

    /** How many messages have ever been added. */
    long total() {
        return acknowledged + size();
    }

    boolean isAcknowledged(long number) {
        return number < acknowledged;
    }

    boolean canSend() {
        return !unsent.isEmpty() && bytesInFlight < window;
    }

    /** The number of the next message to be sent for the first time. */
    long next() {
        return acknowledged + inFlight.size();
    }

    long deadline() {
        return deadline;
    }

    /** The next packet's worth of new messages. */
    Run send(long now) {
        Run run = new Run(next(), new ArrayList<>(Math.min(unsent.size(), 64)));
        long bytes = 0;
        while (canSend() && bytes < PACKET_BYTES && run.messages().size() < Packet.MOST_NEW_MESSAGES) {
            Weighed weighed = unsent.remove();
            inFlight.add(weighed);
            run.messages().add(weighed.message());
            unsentBytes -= weighed.bytes();
            bytesInFlight += weighed.bytes();
            bytes += weighed.bytes();
        }
        if (deadline == Nanos.NEVER) {
            arm(now);
        }
        return run;
    }

    /** Takes note of a packet from the peer, and passes on each message that it acknowledges. */
    void acknowledge(long count, long now, Consumer<Message> delivered) {
        heard = true;
        if (count <= acknowledged || count > next()) {
            return;
        }
        for (; acknowledged < count; acknowledged++) {
            Weighed weighed = inFlight.remove();
            bytesInFlight -= weighed.bytes();
            delivered.accept(weighed.message());
        }
        timeout = FIRST_TIMEOUT;
        arm(now);
    }

    boolean isRecovering() {
        return acknowledged < lostBelow && acknowledged >= resentBelow;
    }

    /** What to send again after a timeout. If that is nothing, the packet serves as a probe. */
    Run timedOut(long now) {
        lostBelow = next();
        timeout = Math.min(LONGEST_TIMEOUT, timeout + timeout / 2);
        return resend(now);
    }

    Run resend(long now) {
        Run run = new Run(acknowledged, new ArrayList<>());
        long bytes = 0;
        for (Weighed weighed : inFlight) {
            if (heard ? bytes >= PACKET_BYTES : bytes + weighed.bytes() > BYTES_TO_A_SILENT_PEER) {
                break;
            }
            run.messages().add(weighed.message());
            bytes += weighed.bytes();
        }
        resentBelow = acknowledged + Math.max(1, run.messages().size());
        heard = false;
        arm(now);
        return run;
    }

    private void arm(long now) {
        deadline = inFlight.isEmpty() ? Nanos.NEVER : Nanos.after(now, timeout + bytesInFlight * NANOS_PER_BYTE);
    }
}
