package org.klaim.samples;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.klaim.Claim;
import org.klaim.Formal;
import org.klaim.Hold;
import org.klaim.Net;
import org.klaim.RecordTemplate;
import org.klaim.Space;
import org.klaim.Template;
import org.klaim.Tuple;
import org.klaim.client.Client;
import org.klaim.net.Host;
import org.klaim.net.Http;

/** The examples of docs/client.md, and those of docs/recipes.md that are no sample of their own. */
class RecipesTest {
    private final String token = "secret";
    private final Host host = Host.builder()
            .http(Http.on(0, token))
            .start(Net.builder().node("queue").build());
    private final String urls = host.httpAddress().orElseThrow().toString();
    private Client shared;

    record Question(UUID id, String text) {}

    record Answer(UUID id, String text) {}

    @BeforeEach
    void connect() throws IOException {
        shared = Client.connect(urls, token);
    }

    @AfterEach
    void close() {
        shared.close();
        host.close();
    }

    @Test
    void firstProgram() throws Exception {
        try (Client client = Client.connect(urls, token)) {
            Space queue = client.space("queue");
            queue.out("job", 7);
            try (Claim job = queue.claim(Duration.ofSeconds(30), "job", Formal.INT)) {
                job.commit(Tuple.of("done", job.tuple().getLong(1)));
            }
        }

        assertThat(host.space("queue").readAll(Formal.STRING, Formal.ANY)).containsExactly(Tuple.of("done", 7));
    }

    @Test
    void aLockAdmitsOneAtATimeWithGrowingFences() throws Exception {
        Space space = shared.space("queue");
        List<Long> fences = new ArrayList<>();
        Callable<Void> contender = () -> {
            Template sameLock = Template.of("lock", "report");
            try (Hold lock = space.holdWhenAbsent(sameLock, Duration.ofSeconds(10), "lock", "report")) {
                writeReport(lock.fence(), fences);
            }
            return null;
        };

        try (ExecutorService threads = Executors.newVirtualThreadPerTaskExecutor()) {
            for (Future<Void> done :
                    threads.invokeAll(Stream.generate(() -> contender).limit(20).toList())) {
                done.get();
            }
        }

        assertThat(fences).hasSize(20).isSorted().doesNotHaveDuplicates();
    }

    private void writeReport(long fence, List<Long> fences) throws InterruptedException {
        assertThat(host.space("queue").readAll("lock", "report")).hasSize(1);
        fences.add(fence);
    }

    @Test
    void eachQuestionGetsItsOwnAnswer() throws Exception {
        Space space = shared.space("queue");
        try (ExecutorService threads = Executors.newVirtualThreadPerTaskExecutor()) {
            Future<Optional<Answer>> first = threads.submit(() -> ask(space, "tea"));
            Future<Optional<Answer>> second = threads.submit(() -> ask(space, "cake"));
            answer(space);
            answer(space);

            assertThat(first.get().map(Answer::text)).contains("no tea today");
            assertThat(second.get().map(Answer::text)).contains("no cake today");
        }
    }

    static Optional<Answer> ask(Space space, String text) throws InterruptedException {
        Duration patience = Duration.ofSeconds(30);
        UUID id = UUID.randomUUID();
        space.expiring(patience).out(new Question(id, text));
        return space.within(patience)
                .in(RecordTemplate.of(Answer.class).where("id", id))
                .map(tuple -> tuple.as(Answer.class));
    }

    static void answer(Space space) throws InterruptedException {
        try (Claim claim = space.claim(Duration.ofSeconds(5), RecordTemplate.of(Question.class))) {
            Question question = claim.tuple().as(Question.class);
            Answer answer = new Answer(question.id(), "no " + question.text() + " today");
            space.expiring(Duration.ofMinutes(1)).out(answer);
            claim.commit();
        }
    }
}
