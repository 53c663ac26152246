package org.klaim.check.internal.liveness;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.klaim.internal.model.Fairness;

/**
 * Random processes that are finite automata over the tuples (0) and (1), with a liveness property. They are simple enough
 * for {@link NaiveLiveness} to judge without the interpreter or the checker's rules.
 *
 * @param programs the first runs at each worker, and the others at the hub
 * @param layout how the two workers relate
 * @param budget a fault that may strike the hub once; empty for none
 */
record RandomAutomata(
        List<List<Instruction>> programs,
        Layout layout,
        int initialTuples,
        String budget,
        Fairness fairness,
        Claim claim,
        Condition goal,
        Condition trigger) {
    static final int CAPACITY = 2;

    enum Layout {
        /** Equal processes at one node. */
        COPIES,
        /** One at each member of a symmetric family. */
        SYMMETRIC,
        /** At one node, each with a locality of its own. */
        FRESH
    }

    enum Claim {
        EVENTUALLY,
        AFTER,
        STABILIZES
    }

    enum Operation {
        OUT,
        IN,
        READ,
        PROBE,
        TIMED_IN,
        IN_ANY,
        CHOOSE
    }

    /** It goes on at {@code next}, or at {@code other} after a miss, a timeout or the value 1. Past the last, it ends. */
    record Instruction(Operation operation, boolean atHub, int value, int next, int other) {}

    /** Whether the hub has, or lacks, the tuple with this value. */
    record Condition(int value, boolean present) {
        @Override
        public String toString() {
            return "readall(" + value + ")@hub " + (present ? "!=" : "==") + " []";
        }
    }

    static RandomAutomata of(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        List<List<Instruction>> programs = new ArrayList<>();
        for (int count = 2 + random.nextInt(2); count > 0; count--) {
            programs.add(program(random, programs.isEmpty()));
        }
        return new RandomAutomata(
                programs,
                pick(random, Layout.values()),
                random.nextInt(3),
                pick(random, "", "", "", "", "lose", "kill"),
                pick(random, Fairness.WEAK, Fairness.WEAK, Fairness.STRONG, Fairness.STRONG, Fairness.NONE),
                pick(random, Claim.values()),
                new Condition(random.nextInt(2), random.nextBoolean()),
                new Condition(random.nextInt(2), random.nextBoolean()));
    }

    private static List<Instruction> program(SplittableRandom random, boolean isWorker) {
        int length = 2 + random.nextInt(2);
        List<Instruction> program = new ArrayList<>();
        for (int i = 0; i < length; i++) {
            Operation operation = random.nextInt(4) == 0 ? Operation.OUT : pick(random, Operation.values());
            // A remote timeout leaves a request behind, which the naive search does not know.
            boolean atHub = !isWorker || (operation != Operation.TIMED_IN && random.nextInt(4) > 0);
            int next = random.nextInt(6) == 0 ? i + 1 : (i + 1) % length;
            program.add(new Instruction(operation, atHub, random.nextInt(2), next, random.nextInt(length + 1)));
        }
        return program;
    }

    @SafeVarargs
    private static <T> T pick(SplittableRandom random, T... options) {
        return options[random.nextInt(options.length)];
    }

    String source() {
        List<String> lines = new ArrayList<>();
        lines.add("private node hub capacity " + CAPACITY);
        lines.add((layout == Layout.SYMMETRIC ? "symmetric node w[2]" : "node w[1]") + " capacity " + CAPACITY);
        lines.add("tuple (i)@hub for i in range(" + initialTuples + ")");
        for (int program = 0; program < programs.size(); program++) {
            int length = programs.get(program).size();
            for (int at = 0; at < length; at++) {
                lines.add("proc P%d_%d(own) { %s }"
                        .formatted(
                                program, at, body(program, programs.get(program).get(at))));
            }
            lines.add("proc P%d_%d(own) {}".formatted(program, length));
        }
        lines.add(
                switch (layout) {
                    case COPIES -> "run P0_0(self)@w[0] for _ in range(2)";
                    case SYMMETRIC -> "run P0_0(self)@x for x in w";
                    case FRESH -> "run { new(own); P0_0(own) }@w[0] for _ in range(2)";
                });
        lines.add(IntStream.range(1, programs.size())
                .mapToObj(program -> "run P" + program + "_0(self)@hub")
                .collect(Collectors.joining("\n")));
        lines.add(budget.isEmpty() ? "" : "may " + budget + " 1 of [hub]");
        lines.add("fairness " + fairness.name().toLowerCase(Locale.ROOT));
        lines.add((claim == Claim.STABILIZES ? "stabilizes" : "eventually") + " \"p\": " + goal
                + (claim == Claim.AFTER ? " after " + trigger : ""));
        return String.join("\n", lines);
    }

    private static String body(int program, Instruction instruction) {
        String at = instruction.atHub ? "@hub" : "@own";
        String tuple = "(" + instruction.value + ")" + at;
        String next = "P" + program + "_" + instruction.next + "(own)";
        String either = " { " + next + " } else { P" + program + "_" + instruction.other + "(own) }";
        return switch (instruction.operation) {
            case OUT -> "out" + tuple + "; " + next;
            case IN -> "in" + tuple + "; " + next;
            case READ -> "read" + tuple + "; " + next;
            case PROBE -> "if inp" + tuple + either;
            case TIMED_IN -> "if in" + tuple + " within 1s" + either;
            case IN_ANY -> "in(!v)" + at + "; if v == 0" + either;
            case CHOOSE -> "choose v in [0, 1]; if v == 0" + either;
        };
    }
}
