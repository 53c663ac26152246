package org.klaim.net.internal.membership;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.klaim.net.internal.bus.HostAddress;

/**
 * How the cluster stands, as one host sees it.
 *
 * @param host the number under which this host acts
 * @param group the one that it is in, or else one that it has heard of
 * @param hosts those that are present, by seniority; only this one until it has first been admitted
 * @param addresses of those and of the dropped ones
 * @param isAdmitted whether this host is present, and votes if it may
 * @param hasMajority whether a majority of the voters answers this host or its leader
 * @param copies how many present hosts answer, this one included. Each holds a copy of every replicated node.
 * @param problem why this host cannot serve every replicated node; null if it can
 * @param refusal why this host, which has just started, cannot join
 * @param hasLeft whether a host that is leaving has handed on all that it can
 */
public record ClusterStatus(
        long host,
        @Nullable GroupIdentity group,
        Map<Long, HostAddress> hosts,
        Map<Long, HostAddress> addresses,
        long begunAtMillis,
        boolean isAdmitted,
        boolean hasMajority,
        int copies,
        @Nullable String problem,
        @Nullable String refusal,
        boolean hasLeft) {}
