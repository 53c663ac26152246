package org.klaim.samples;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.klaim.Claim;
import org.klaim.Context;
import org.klaim.Formal;
import org.klaim.Net;
import org.klaim.Space;
import org.klaim.Tuple;
import org.klaim.Where;
import org.klaim.net.Host;

/**
 * Attributes beside a job queue. Jobs are tuples, since each must be done once by somebody. Orders are messages, since they
 * are for everybody of some kind: here, to start work in one zone after the other.
 */
public final class Rollout {
    private static final List<String> ZONES = List.of("north", "south");
    private static final int WORKERS = 4;
    private static final int JOBS_IN_A_ZONE = 10;

    private Rollout() {}

    static Net net() {
        Net.Builder net = Net.builder().node("queue").node("operator").linkAll().run("operator", Rollout::operate);
        for (int i = 0; i < WORKERS; i++) {
            String worker = "worker" + i;
            net.node(worker)
                    .attribute(worker, "zone", ZONES.get(i % ZONES.size()))
                    .attribute(worker, "release", 0)
                    .run(worker, Rollout::obey)
                    .run(worker, Rollout::work);
        }
        return net.build();
    }

    private static void obey(Context here) throws InterruptedException {
        while (true) {
            Tuple order = here.receive(Where.anyone(), "install", Formal.INT);
            here.set(Map.of("release", order.getLong(1)));
        }
    }

    private static void work(Context here) throws InterruptedException {
        here.await(Where.attribute("release").isAbove(0));
        Object zone = requireNonNull(here.attributes().get("zone"));
        while (true) {
            try (Claim job = here.at("queue").claim(Duration.ofSeconds(30), "job", zone, Formal.INT)) {
                job.commit(Tuple.of("done", zone, job.tuple().getLong(2)));
            }
        }
    }

    private static void operate(Context here) throws InterruptedException {
        Space queue = here.at("queue");
        for (String zone : ZONES) {
            for (int n = 0; n < JOBS_IN_A_ZONE; n++) {
                queue.out("job", zone, n);
            }
        }
        for (String zone : ZONES) {
            here.send(Where.attribute("zone").is(zone), "install", 1);
            for (int n = 0; n < JOBS_IN_A_ZONE; n++) {
                queue.read("done", zone, n);
            }
            here.out(
                    "report",
                    zone + " is done, with "
                            + queue.readAll("job", Formal.STRING, Formal.INT).size() + " jobs left");
        }
    }

    public static void main(String[] args) throws InterruptedException {
        try (Host host = Host.start(net())) {
            for (int i = 0; i < ZONES.size(); i++) {
                System.out.println(
                        host.space("operator").in("report", Formal.STRING).getString(1));
            }
        }
    }
}
