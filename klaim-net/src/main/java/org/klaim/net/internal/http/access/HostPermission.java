package org.klaim.net.internal.http.access;

import java.util.Locale;

/** A kind of request that a host refuses from every token unless {@code --allow} names it. */
public enum HostPermission {
    EVAL,
    FAULTS;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
