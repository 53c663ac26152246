package org.klaim.net.internal.membership;

import java.util.random.RandomGenerator;
import org.klaim.internal.fabric.Fabric;
import org.klaim.internal.fabric.FabricChange;
import org.klaim.internal.model.Fault;
import org.klaim.net.internal.bus.HostAddress;

/** Everything outside a {@link ClusterMember}, live or simulated. No method may call back into it, but for its getters. */
public interface MemberEnvironment {
    /** Nanoseconds since some start. They may jump ahead, and never go back. */
    long now();

    /** The time of day, which only names and orders clusters that were founded apart. */
    long wallClockMillis();

    RandomGenerator random();

    /** Passes a message to another host, or loses it. */
    void send(HostAddress to, ClusterMessage message);

    /** Whether connections to an address are refused. That is a reason to suspect its host early, and proves nothing. */
    boolean isRefused(HostAddress address);

    /** Whether it has turned out, without waiting for a timeout, that no host can be reached at an address. */
    boolean isVacant(HostAddress address);

    /** Replaces this host's whole fabric, when it is admitted or has missed changes. */
    void restore(Fabric.State fabric);

    /** Applies the next change to this host's fabric. For a kill or a loss at a node here, says whether it struck. */
    boolean apply(FabricChange change);

    /** A kill or a loss on another host has found a victim. */
    void struckElsewhere(Fault fault);

    /** The status has changed. */
    void publish(ClusterStatus status);

    /** Something has happened that an operator should know. */
    void warn(String message);
}
