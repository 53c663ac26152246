package org.klaim.internal.transport;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.klaim.internal.fabric.Endpoint;
import org.klaim.internal.model.Nanos;

/**
 * One endpoint's channels to its peers.
 *
 * <p>Channels lie below injected faults: they outlive a {@code crash} and ignore cuts and partitions, which is how the
 * answer to an action that has taken effect still gets through. They end only when an endpoint is really gone.
 */
public final class Transport {
    /** What the transport needs from its node. */
    public interface User {
        long now();

        void transmit(Packet packet);

        /** A message, once and in order. */
        void deliver(Endpoint from, Message message);

        /** The peer has dealt with a message of ours. */
        void acknowledged(Endpoint by, Message message);

        /** A channel that was full has room again. */
        void roomFreed();
    }

    private final class Channel implements Consumer<Message> {
        final Endpoint peer;
        final ChannelSender out = new ChannelSender(window);
        final ChannelReceiver in = new ChannelReceiver(window);
        boolean dirty;
        boolean timed;
        boolean full;

        Channel(Endpoint peer) {
            this.peer = peer;
        }

        long deadline() {
            return Math.min(out.deadline(), in.ackDue());
        }

        @Override
        public void accept(Message message) {
            unacknowledged--;
            user.acknowledged(peer, message);
        }
    }

    private final Endpoint self;
    private final long window;
    private final User user;
    private final Map<Endpoint, Channel> channels = new LinkedHashMap<>();
    private final List<Channel> dirty = new ArrayList<>();
    private final List<Channel> timed = new ArrayList<>();
    private long deadline = Nanos.NEVER;
    private boolean paused;
    private int fullChannels;
    private long unacknowledged;
    private long sent;
    private long delivered;
    private long resent;

    public Transport(Endpoint self, long window, User user) {
        this.self = self;
        this.window = window;
        this.user = user;
    }

    /**
     * Queues a message for the next {@link #flush}. Whoever starts new work asks {@link #hasRoom} first.
     *
     * @return its number in its channel
     */
    public long send(Endpoint to, Message message) {
        Channel channel = channel(to);
        channel.out.add(message);
        unacknowledged++;
        sent++;
        setFull(channel, !channel.out.hasRoom());
        touch(channel);
        return channel.out.total() - 1;
    }

    public boolean hasArrived(Endpoint to, long number) {
        return channel(to).out.isAcknowledged(number);
    }

    public boolean hasRoom(Endpoint to) {
        return channel(to).out.hasRoom();
    }

    public void receive(Packet packet) {
        Channel channel = channel(packet.from());
        long now = user.now();
        boolean wasFull = channel.full;
        channel.out.acknowledge(packet.ack(), now, channel);
        long number = packet.first();
        for (Message message : packet.messages()) {
            if (channel.in.admit(number++, message, paused)) {
                deliver(channel, message);
            }
        }
        if (!paused) {
            deliverKept(channel);
        }
        if (packet.probe() || !packet.messages().isEmpty()) {
            channel.in.oweAck(now);
        }
        touch(channel);
        setFull(channel, !channel.out.hasRoom());
        if (wasFull && !channel.full) {
            user.roomFreed();
        }
    }

    /** While paused, it keeps what arrives and says nothing. */
    public void setPaused(boolean paused) {
        boolean resumed = this.paused && !paused;
        this.paused = paused;
        if (resumed) {
            List.copyOf(channels.values()).forEach(this::deliverKept);
        }
    }

    /** Sends all that is ready, with as few packets as it takes. */
    public void flush() {
        if (dirty.isEmpty() || paused) {
            return;
        }
        long now = user.now();
        for (Channel channel : dirty) {
            channel.dirty = false;
            if (channel.out.isRecovering()) {
                transmitAgain(channel, channel.out.resend(now));
            }
            while (channel.out.canSend()) {
                transmit(channel, channel.out.send(now), false);
            }
            if (channel.deadline() != Nanos.NEVER) {
                deadline = Math.min(deadline, channel.deadline());
                if (!channel.timed) {
                    channel.timed = true;
                    timed.add(channel);
                }
            }
        }
        dirty.clear();
    }

    /** When {@link #tick} may have something to do. */
    public long deadline() {
        return paused ? Nanos.NEVER : deadline;
    }

    public void tick(long now) {
        if (now < deadline()) {
            return;
        }
        deadline = Nanos.NEVER;
        for (Channel channel : timed) {
            if (channel.out.deadline() <= now) {
                transmitAgain(channel, channel.out.timedOut(now));
            } else if (channel.in.ackDue() <= now) {
                transmit(channel, new ChannelSender.Run(channel.out.next(), List.of()), false);
            }
            channel.timed = channel.deadline() != Nanos.NEVER;
            deadline = Math.min(deadline, channel.deadline());
        }
        timed.removeIf(channel -> !channel.timed);
    }

    /** Forgets the peers that are gone, with all that was on its way to them. */
    public void close(Predicate<Endpoint> isGone) {
        for (Iterator<Channel> all = channels.values().iterator(); all.hasNext(); ) {
            Channel channel = all.next();
            if (isGone.test(channel.peer)) {
                all.remove();
                dirty.remove(channel);
                timed.remove(channel);
                setFull(channel, false);
                unacknowledged -= channel.out.size();
                sent -= channel.out.total();
                delivered -= channel.in.received();
            }
        }
    }

    /** Whether every message sent so far has been acknowledged. */
    public boolean isSettled() {
        return unacknowledged == 0;
    }

    /** Whether some channel has no room, so that work may be waiting for an acknowledgement. */
    public boolean isCongested() {
        return fullChannels > 0;
    }

    /** Messages sent less messages delivered here. Its sum over all endpoints is the number still on their way. */
    public long balance() {
        return sent - delivered;
    }

    /** How many messages were sent more than once. */
    public long resent() {
        return resent;
    }

    private void deliverKept(Channel channel) {
        for (Message message = channel.in.poll(); message != null; message = channel.in.poll()) {
            deliver(channel, message);
        }
    }

    private void deliver(Channel channel, Message message) {
        delivered++;
        user.deliver(channel.peer, message);
    }

    private void transmitAgain(Channel channel, ChannelSender.Run run) {
        resent += run.messages().size();
        transmit(channel, run, true);
    }

    private void transmit(Channel channel, ChannelSender.Run run, boolean probe) {
        user.transmit(new Packet(self, channel.peer, channel.in.ack(), run.first(), run.messages(), probe));
    }

    private void setFull(Channel channel, boolean full) {
        fullChannels += (full ? 1 : 0) - (channel.full ? 1 : 0);
        channel.full = full;
    }

    private void touch(Channel channel) {
        if (!channel.dirty) {
            channel.dirty = true;
            dirty.add(channel);
        }
    }

    private Channel channel(Endpoint peer) {
        Channel channel = channels.get(peer);
        if (channel == null) {
            channel = new Channel(peer);
            channels.put(peer, channel);
        }
        return channel;
    }
}
