package org.klaim.samples;

import java.io.IOException;
import java.time.Duration;
import org.klaim.Claim;
import org.klaim.RecordTemplate;
import org.klaim.Space;
import org.klaim.client.Client;

/**
 * A job service with retries and dead letters, whose producer and workers are clients of {@code services/net.klaim}. Run
 * it with {@code produce COUNT} or {@code work}. Every tenth job has a negative number, and always fails.
 */
public final class JobService {
    private JobService() {}

    record Job(int id, double number) {}

    record Result(int id, double root) {}

    static void produce(Space queue, int count) throws InterruptedException {
        for (int id = 1; id <= count; id++) {
            // Under a key, a producer that was killed can simply start again.
            queue.idempotent("job " + id).out(new Job(id, id % 10 == 0 ? -id : id));
        }
    }

    static void work(Space queue) throws InterruptedException {
        while (true) {
            try (Claim claim = queue.claim(Duration.ofSeconds(2), RecordTemplate.of(Job.class))) {
                Job job = claim.tuple().as(Job.class);
                try {
                    claim.commit(new Result(job.id(), root(job.number())));
                } catch (ArithmeticException failure) {
                    claim.release(failure.toString());
                } catch (Claim.LapsedException tooLate) {
                    // This worker stood still for too long, and the job has gone back.
                }
            }
        }
    }

    private static double root(double number) {
        if (number < 0) {
            throw new ArithmeticException(number + " has no root");
        }
        return Math.sqrt(number);
    }

    public static void main(String[] args) throws IOException, InterruptedException {
        try (Client client = Client.connect(System.getenv("KLAIM_URL"), System.getenv("KLAIM_TOKEN"))) {
            if (args.length == 2 && args[0].equals("produce")) {
                produce(client.space("queue"), Integer.parseInt(args[1]));
            } else {
                work(client.space("queue"));
            }
        }
    }
}
