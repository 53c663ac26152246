package org.klaim.calculi.internal.term;

import java.util.Collection;
import java.util.concurrent.atomic.AtomicLong;

/**
 * A name or a variable in a term: a channel, a place, a process variable.
 *
 * @param text how it is spelled
 * @param serial 0 for a free name; otherwise what tells this bound name from others that are spelled alike
 */
public record Name(String text, long serial) {
    private static final AtomicLong SERIALS = new AtomicLong();

    /** The free name with this spelling. */
    public static Name of(String text) {
        return new Name(text, 0);
    }

    /** A name for a binder, different from every other name. */
    public static Name fresh(String text) {
        return new Name(text, SERIALS.incrementAndGet());
    }

    /** The stem with the least number from 1 that gives a free name not taken. Reuse keeps games finite. */
    public static Name firstUnused(String stem, Collection<Name> taken) {
        for (int i = 1; ; i++) {
            Name name = of(stem + i);
            if (!taken.contains(name)) {
                return name;
            }
        }
    }

    /** Whether no binder made it. */
    public boolean isFree() {
        return serial == 0;
    }

    /** A different name that is spelled alike. */
    public Name renewed() {
        return fresh(text);
    }

    /** Written out, since searches spend much of their time here, and serials tell most names apart. */
    @Override
    public boolean equals(Object other) {
        return other instanceof Name name && serial == name.serial && text.equals(name.text);
    }

    @Override
    public int hashCode() {
        return 31 * text.hashCode() + Long.hashCode(serial);
    }

    @Override
    public String toString() {
        return text;
    }
}
