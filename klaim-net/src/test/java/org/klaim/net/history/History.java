package org.klaim.net.history;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.klaim.Tuple;

/** What the {@link Client}s have printed, and the checker that accounts for every tuple. */
final class History {
    /** What one host has last said of itself. */
    static final class View {
        /** How many it sees; 0 while it is not ready. */
        long hosts;

        boolean serves;
        boolean finished;
        long acknowledged;
        final Set<Long> openTakes = new HashSet<>();
    }

    final List<View> views;

    final List<String> remarks = new ArrayList<>();

    final LeaseHistory leases = new LeaseHistory();

    private final Set<Long> attempted = new HashSet<>();
    private final Set<Long> plain = new HashSet<>();
    private final Set<Long> jobs = new HashSet<>();
    private final List<Long> taken = new ArrayList<>();
    private final Set<Tuple> committed = new HashSet<>();
    private final Set<Tuple> lapsed = new HashSet<>();
    private int takesOfTheDead;
    private int failedCalls;

    History(int hosts) {
        views = Stream.generate(View::new).limit(hosts).toList();
    }

    void record(int host, String line) {
        View view = views.get(host);
        String[] words = line.split(" ", -1);
        if (words.length != 4 || !words[0].equals(">")) {
            remark("host " + host + ": " + line);
            return;
        }
        long first = Long.parseLong(words[2]);
        long second = Long.parseLong(words[3]);
        if (leases.record(host, words[1], first, second)) {
            return;
        }
        switch (words[1]) {
            case "sees" -> {
                view.hosts = first;
                view.serves = second == 1;
            }
            case "finished" -> view.finished = true;
            case "failed" -> failedCalls++;
            case "plain?", "job?" -> attempted.add(first);
            case "take?" -> view.openTakes.add(first);
            case "missed" -> view.openTakes.remove(first);
            case "lapsed" -> lapsed.add(Tuple.of("done", first, second));
            default -> acknowledge(view, words[1], first, second);
        }
    }

    void remark(String text) {
        remarks.add(Instant.now() + " " + text);
    }

    private void acknowledge(View view, String event, long first, long second) {
        view.acknowledged++;
        switch (event) {
            case "plain" -> plain.add(first);
            case "job" -> jobs.add(first);
            case "committed" -> committed.add(Tuple.of("done", first, second));
            case "took" -> {
                view.openTakes.remove(first);
                taken.add(second);
            }
            default -> throw new IllegalArgumentException(event);
        }
    }

    /** A host has been killed, and all that it printed is recorded. */
    void died(int host) {
        View view = views.get(host);
        // Each thread may also have given up on a take whose tuple was not yet back.
        takesOfTheDead += view.openTakes.size() + Client.THREADS;
        view.openTakes.clear();
        view.hosts = 0;
    }

    long acknowledged() {
        return views.stream().mapToLong(view -> view.acknowledged).sum();
    }

    /** Holds the history against what is left in the node, and gives the figures. */
    String check(List<Tuple> plainLeft, List<Tuple> jobsLeft, List<Tuple> results) {
        List<Long> delivered = Stream.concat(taken.stream(), ids(plainLeft)).toList();
        List<Long> accounted = Stream.concat(ids(jobsLeft), ids(results)).toList();
        Set<Long> lost = without(plain, delivered);

        assertThat(repeats(delivered)).as("tuples delivered twice").isEmpty();
        assertThat(repeats(accounted))
                .as("jobs with two results, or done and still there")
                .isEmpty();
        assertThat(without(delivered, attempted)).as("tuples from nowhere").isEmpty();
        assertThat(without(accounted, attempted)).as("jobs from nowhere").isEmpty();
        assertThat(without(jobs, accounted)).as("jobs lost").isEmpty();
        assertThat(without(committed, results)).as("results lost").isEmpty();
        assertThat(results.stream().filter(lapsed::contains))
                .as("results of commits that failed")
                .isEmpty();
        assertThat(lost).as("tuples lost").hasSizeLessThanOrEqualTo(takesOfTheDead);
        return String.format(
                Locale.ROOT,
                "%,d acknowledged operations: %,d outs, %,d takes, %,d commits; %d late commits refused;"
                        + " %d calls failed; %d tuples died with a taker; none else lost, none doubled",
                acknowledged(),
                plain.size() + jobs.size(),
                taken.size(),
                committed.size(),
                lapsed.size(),
                failedCalls,
                lost.size());
    }

    private static Stream<Long> ids(List<Tuple> tuples) {
        return tuples.stream().map(tuple -> tuple.getLong(1));
    }

    private static <T> Set<T> without(Collection<T> all, Collection<T> some) {
        Set<T> rest = new HashSet<>(all);
        some.forEach(rest::remove);
        return rest;
    }

    private static List<Long> repeats(List<Long> ids) {
        Set<Long> seen = new HashSet<>();
        return ids.stream().filter(id -> !seen.add(id)).toList();
    }
}
