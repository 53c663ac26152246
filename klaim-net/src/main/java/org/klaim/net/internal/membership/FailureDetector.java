package org.klaim.net.internal.membership;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Nanos;
import org.klaim.net.internal.bus.HostAddress;

/**
 * Keeps the last heartbeat from each address, and says which hosts answer. Not thread-safe.
 *
 * <p>A host answers if its heartbeats echo ours, so a link that works in only one direction counts as broken at both ends.
 * Time for which this process itself stood still is not held against anyone. A wrong suspicion costs a host its nodes,
 * and is never unsafe.
 */
final class FailureDetector {
    static final long HEARTBEAT_PERIOD = 200 * Nanos.MILLISECOND;

    /** For how long a host that is gone is still looked for, and may come back with its open calls. */
    static final long MEMORY = Nanos.of(Duration.ofMinutes(10));

    private static final long LONGEST_STEP = 500 * Nanos.MILLISECOND;
    private static final int MOST_MISMATCHES = 1_000;

    private static final class Contact {
        ClusterMessage.@Nullable Heartbeat last;
        long formerProcess;
        long heardAt;
        long firstHeardAt;
        long echo;
        long answeredAt;
        long wantedAt;
    }

    private final MemberSettings settings;
    private final MemberEnvironment environment;
    private final long process;
    private final Map<HostAddress, Contact> contacts = new LinkedHashMap<>();

    /** Since when the address of a member or a host has been seen to belong to another. */
    private final Map<Long, Long> mismatches = new HashMap<>();

    private long lastReading;
    private long now = 1;
    private long pausedAt;

    FailureDetector(MemberSettings settings, MemberEnvironment environment, long process) {
        this.settings = settings;
        this.environment = environment;
        this.process = process;
        lastReading = environment.now();
    }

    /** Moves this member's time on. It counts from the start, without pauses, and no two inputs share a moment. */
    void readClock() {
        long reading = environment.now();
        long step = reading - lastReading;
        lastReading = reading;
        now += Math.clamp(step, 1, LONGEST_STEP);
        if (step > settings.failureTimeout()) {
            pausedAt = now;
        }
    }

    long now() {
        return now;
    }

    /** When this process last woke from a pause in which it may have been dropped; 0 if never. */
    long pausedAt() {
        return pausedAt;
    }

    ClusterMessage.Stamp stamp() {
        return new ClusterMessage.Stamp(process, now);
    }

    /** Has heartbeats sent to an address for some minutes from now. */
    void watch(HostAddress address) {
        if (!address.equals(settings.address())) {
            contact(address).wantedAt = now;
        }
    }

    /** The addresses that get heartbeats. */
    List<HostAddress> watched() {
        contacts.values().removeIf(contact -> now - contact.wantedAt > MEMORY);
        return List.copyOf(contacts.keySet());
    }

    /** Takes note of a heartbeat, and says whether its sender needs one at once to know that it is heard. */
    boolean heard(HostAddress from, ClusterMessage.Heartbeat heartbeat) {
        Contact contact = contact(from);
        ClusterMessage.Heartbeat last = contact.last;
        boolean isSameProcess =
                last != null && last.sent().process() == heartbeat.sent().process();
        // A late heartbeat can make the living process look like the former one, so that is ignored only while the
        // other speaks.
        boolean isFormer =
                heartbeat.sent().process() == contact.formerProcess && now - contact.heardAt < 2 * HEARTBEAT_PERIOD;
        if (isFormer
                || (last != null
                        && isSameProcess
                        && heartbeat.sent().time() < last.sent().time())) {
            return false;
        }
        if (!isSameProcess) {
            contact.formerProcess = last == null ? 0 : last.sent().process();
            contact.firstHeardAt = now;
            contact.echo = 0;
        }
        boolean hadAnswered = answers(from, contact, suspicionTimeout());
        contact.last = heartbeat;
        contact.heardAt = now;
        contact.wantedAt = now;
        if (heartbeat.echo().process() != process) {
            return true;
        }
        boolean isNewEcho = heartbeat.echo().time() > contact.echo;
        if (isNewEcho) {
            contact.echo = heartbeat.echo().time();
            contact.answeredAt = now;
        }
        return isNewEcho
                && !hadAnswered
                && contact.firstHeardAt + settings.failureTimeout() > now
                && heartbeat.net() == settings.schema().id();
    }

    ClusterMessage.@Nullable Heartbeat last(HostAddress address) {
        Contact contact = contacts.get(address);
        return contact == null ? null : contact.last;
    }

    long heardAt(HostAddress address) {
        return contact(address).heardAt;
    }

    /** When the process that is now at an address was first heard. */
    long firstHeardAt(HostAddress address) {
        return contact(address).firstHeardAt;
    }

    /** The hosts that have been heard lately, whatever their net, and even if they do not hear this one. */
    List<Peer> audible() {
        return peers((address, contact) -> now - contact.heardAt < settings.failureTimeout());
    }

    /** The hosts of this net that answer. */
    List<Peer> answering() {
        return peers((address, contact) -> answers(address, contact, suspicionTimeout()));
    }

    /** As for {@link #answering}, but with less patience, so that a status is true within the failure timeout. */
    boolean answersPromptly(HostAddress address) {
        return address.equals(settings.address())
                || answers(address, contact(address), settings.failureTimeout() - 2 * HEARTBEAT_PERIOD);
    }

    boolean hasAnsweredSince(HostAddress address, long time) {
        return address.equals(settings.address()) || contact(address).echo > time;
    }

    boolean isSuspected(HostAddress address) {
        return !address.equals(settings.address())
                && (now - contact(address).answeredAt > suspicionTimeout() || environment.isRefused(address));
    }

    /** Whether an address has been silent for twice as long as it takes to be suspected. */
    boolean isLongSilent(HostAddress address) {
        return now - contact(address).answeredAt > 2 * suspicionTimeout();
    }

    /**
     * Whether a member or a host has certainly ended, since another has its address. The other must have answered after
     * that was first noticed, or it might be the earlier of the two.
     *
     * @param idOf gives the id of that kind in a heartbeat
     */
    boolean isReplaced(HostAddress address, long id, ToLongFunction<ClusterMessage.Heartbeat> idOf) {
        ClusterMessage.Heartbeat last = last(address);
        if (last == null || idOf.applyAsLong(last) == id) {
            return false;
        }
        if (mismatches.size() > MOST_MISMATCHES) {
            mismatches.clear();
        }
        return hasAnsweredSince(address, mismatches.computeIfAbsent(id, unused -> now));
    }

    /** A pause as long as the failure timeout may begin just before one heartbeat and end just after another. */
    private long suspicionTimeout() {
        return settings.failureTimeout() + 2 * HEARTBEAT_PERIOD;
    }

    private boolean answers(HostAddress address, Contact contact, long timeout) {
        return contact.last != null
                && contact.last.net() == settings.schema().id()
                && contact.echo > 0
                && now - contact.answeredAt <= timeout
                && !environment.isRefused(address);
    }

    private List<Peer> peers(BiPredicate<HostAddress, Contact> test) {
        List<Peer> peers = new ArrayList<>(contacts.size());
        contacts.forEach((address, contact) -> {
            if (contact.last != null && test.test(address, contact)) {
                peers.add(new Peer(address, contact.last));
            }
        });
        return peers;
    }

    private Contact contact(HostAddress address) {
        Contact contact = contacts.get(address);
        if (contact == null) {
            contact = new Contact();
            contact.answeredAt = now;
            contact.wantedAt = now;
            contacts.put(address, contact);
        }
        return contact;
    }
}
