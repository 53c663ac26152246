package org.klaim.internal.sim;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import org.klaim.internal.value.Loc;

/**
 * One generated thing for a process to do.
 *
 * @param target null for a private locality
 * @param colour what a tuple has, or a template asks for, in its first field
 * @param child what the process does that an {@code EVAL} starts
 */
record GeneratedAction(Kind kind, Loc target, long colour, Duration time, int variant, List<GeneratedAction> child) {
    private static final long[] MICROS = {0, 100, 300, 500, 1_000, 1_000, 2_000, 5_000, 20_000, 150_000};

    /** Those after {@code SLEEP} are for Java alone. */
    enum Kind {
        OUT(8),
        OUT_WITHIN(2),
        IN(3),
        IN_WITHIN(5),
        SELECT(5),
        INP(2),
        INALL(1),
        READ(1),
        EVAL(1),
        LOGIN(1),
        LOGOUT(1),
        CLAIM(6),
        SLEEP(3),
        OUTS_AT_ONCE(3),
        TAKE_AND_CANCEL(4),
        IN_OR_TIMEOUT(2),
        PROBE_WITHIN(1),
        OUT_ALL(2),
        OUT_WITH_TIMES(4),
        REPEATED_OUT(3),
        REPEATED_TAKE(4),
        LOCK(6),
        WATCH(3),
        INTERRUPT(3);

        private final int weight;

        Kind(int weight) {
            this.weight = weight;
        }
    }

    /** The kinds for one run, each as often as it is likely. Most runs leave many out, so that the rest meet. */
    static List<Kind> allowedKinds(SplittableRandom random) {
        int keepOneIn = 1 << random.nextInt(4);
        return Arrays.stream(Kind.values())
                .filter(kind -> kind == Kind.OUT || kind == Kind.IN || random.nextInt(keepOneIn) == 0)
                .flatMap(kind -> Collections.nCopies(kind == Kind.IN ? 2 + keepOneIn : kind.weight, kind).stream())
                .toList();
    }

    /** Most moves aim at the first node, so that they meet. */
    static List<GeneratedAction> several(
            SplittableRandom random, List<Loc> nodes, List<Kind> allowedKinds, boolean forJava, int most) {
        List<Kind> kinds = allowedKinds.stream()
                .filter(kind -> forJava || kind.compareTo(Kind.SLEEP) <= 0)
                .toList();
        List<GeneratedAction> moves = new ArrayList<>();
        for (int left = random.nextInt(1, most + 1); left > 0; left--) {
            Kind kind = kinds.get(random.nextInt(kinds.size()));
            int aim = random.nextInt(10);
            Loc target = aim == 0 ? null : nodes.get(aim < 7 ? 0 : random.nextInt(nodes.size()));
            List<GeneratedAction> child =
                    kind == Kind.EVAL && most > 1 ? several(random, nodes, allowedKinds, false, most / 2) : List.of();
            moves.add(
                    new GeneratedAction(kind, target, random.nextInt(4) / 3, time(random), random.nextInt(60), child));
        }
        return moves;
    }

    static Duration time(SplittableRandom random) {
        return Duration.ofNanos(1_000 * MICROS[random.nextInt(MICROS.length)]);
    }

    /** As player.klaim reads them. */
    static List<Object> values(List<GeneratedAction> moves) {
        return moves.stream()
                .<Object>map(move -> List.of(
                        move.kind.name(),
                        move.target == null ? false : move.target,
                        move.colour,
                        move.time.toMillis(),
                        values(move.child)))
                .toList();
    }
}
