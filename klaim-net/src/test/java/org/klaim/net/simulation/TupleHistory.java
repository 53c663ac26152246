package org.klaim.net.simulation;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * Every call on every tuple, and the checker that holds them against a single copy of each.
 *
 * <p>A tuple is put once, and any host may read or take it. So it is absent, then present, then absent for good, and each
 * answer must fit some moment between its call's start and end. A call whose host died may take effect at any later time.
 */
final class TupleHistory {
    static final long OPEN = Long.MAX_VALUE;

    enum Kind {
        OUT,
        READ,
        TAKE
    }

    static final class Operation {
        final Kind kind;
        final long start;
        long end = OPEN;
        boolean sawTuple;

        private Operation(Kind kind, long start) {
            this.kind = kind;
            this.start = start;
        }

        @Override
        public String toString() {
            return kind + " " + start + (end == OPEN ? " unanswered" : "-" + end + (sawTuple ? " yes" : " no"));
        }
    }

    private final List<List<Operation>> tuples = new ArrayList<>();
    private long clock;
    private long voidFrom = OPEN;
    private int validAgainFrom = Integer.MAX_VALUE;
    private int answered;

    int size() {
        return tuples.size();
    }

    int answered() {
        return answered;
    }

    int newTuple() {
        tuples.add(new ArrayList<>());
        return tuples.size() - 1;
    }

    Operation begin(Kind kind, int tuple) {
        Operation operation = new Operation(kind, ++clock);
        tuples.get(tuple).add(operation);
        return operation;
    }

    void end(Operation operation, boolean sawTuple) {
        operation.end = ++clock;
        operation.sawTuple = sawTuple;
        answered++;
    }

    /** Something has happened that the docs make no promise about, so no later answer counts. */
    void suspend() {
        voidFrom = Math.min(voidFrom, clock);
    }

    boolean wasSuspended() {
        return voidFrom != OPEN;
    }

    /** Answers about tuples that are put from now on count again. */
    void resume() {
        validAgainFrom = tuples.size();
    }

    /** The first thing that a single copy could not have done. */
    Optional<String> violation() {
        for (int tuple = 0; tuple < tuples.size(); tuple++) {
            String problem = violation(tuples.get(tuple), tuple < validAgainFrom ? voidFrom : OPEN - 1);
            if (problem != null) {
                return Optional.of("tuple " + tuple + " " + problem + ": " + tuples.get(tuple));
            }
        }
        return Optional.empty();
    }

    private static String violation(List<Operation> all, long until) {
        Predicate<Operation> counts = operation -> operation.end != OPEN && operation.end <= until;
        List<Operation> saw = all.stream()
                .filter(counts)
                .filter(operation -> operation.sawTuple)
                .toList();
        List<Operation> took =
                saw.stream().filter(operation -> operation.kind == Kind.TAKE).toList();
        if (took.size() > 1) {
            return "was taken twice";
        }
        long presentBy =
                saw.stream().mapToLong(operation -> operation.end).min().orElse(OPEN);
        long absentBy = took.isEmpty() ? OPEN : took.getFirst().end;
        long absentNoSoonerThan = !took.isEmpty()
                ? took.getFirst().start
                : all.stream()
                        .filter(operation -> operation.kind == Kind.TAKE && !counts.test(operation))
                        .mapToLong(operation -> operation.start)
                        .min()
                        .orElse(OPEN);
        for (Operation miss : all) {
            if (counts.test(miss) && !miss.sawTuple && miss.start > presentBy) {
                if (miss.end < absentNoSoonerThan) {
                    return saw.stream().anyMatch(hit -> hit.start > miss.end)
                            ? "was missed while it was there"
                            : "was lost";
                }
                absentBy = Math.min(absentBy, miss.end);
            }
        }
        long gone = absentBy;
        return saw.stream().anyMatch(hit -> hit.start > gone) ? "was seen after it had gone" : null;
    }
}
