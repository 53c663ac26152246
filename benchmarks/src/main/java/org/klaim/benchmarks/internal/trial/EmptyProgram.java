package org.klaim.benchmarks.internal.trial;

/** The empty program. */
public final class EmptyProgram {
    private EmptyProgram() {}

    public static void main(String[] arguments) {}
}
