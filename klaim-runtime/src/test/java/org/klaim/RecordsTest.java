package org.klaim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.klaim.sim.Run;
import org.klaim.sim.Simulation;

class RecordsTest {
    private enum Priority {
        LOW,
        HIGH
    }

    private record Address(String city, int floor) {}

    private record Order(
            UUID id,
            Priority priority,
            Instant due,
            Duration patience,
            List<Address> stops,
            Map<Priority, Integer> counts,
            double price,
            boolean paid) {}

    private record Job(int id, Priority priority) {
        Job {
            if (id < 0) {
                throw new IllegalArgumentException("negative id");
            }
        }
    }

    private record Tree(String name, List<Tree> children) {}

    private record Odd(List<Optional<String>> names) {}

    private static final Order ORDER = new Order(
            new UUID(1, 2),
            Priority.HIGH,
            Instant.ofEpochSecond(86_400, 5),
            Duration.ofSeconds(90),
            List.of(new Address("Arlow", 3)),
            Map.of(Priority.LOW, 1),
            4,
            true);

    @Test
    void aRecordIsATupleOfPlainValuesAndComesBackTyped() {
        Tuple tuple = Tuple.of(ORDER);

        assertThat(tuple.fields())
                .containsExactly(
                        "Order",
                        "00000000-0000-0001-0000-000000000002",
                        "HIGH",
                        "1970-01-02T00:00:00.000000005Z",
                        "PT1M30S",
                        List.of(Map.of("city", "Arlow", "floor", 3L)),
                        Map.of("LOW", 1L),
                        4.0,
                        true);
        assertThat(tuple.as(Order.class)).isEqualTo(ORDER);
    }

    @Test
    void aRecordMayHoldItsOwnKind() {
        Tree tree = new Tree("root", List.of(new Tree("leaf", List.of())));

        assertThat(Tuple.of(tree).as(Tree.class)).isEqualTo(tree);
    }

    @Test
    void aTemplateSelectsByAnyComponent() {
        RecordTemplate<Order> orders = RecordTemplate.of(Order.class);

        assertThat(List.of(
                        orders,
                        orders.where("id", ORDER.id()),
                        orders.where("price", 4).where("stops", ORDER.stops()),
                        ORDER))
                .allMatch(template -> Template.of(template).matches(Tuple.of(ORDER)));
        assertThat(Template.of(orders.where("priority", Priority.LOW)).matches(Tuple.of(ORDER)))
                .isFalse();
    }

    @Test
    void mistakesNameTheComponent() {
        RecordTemplate<Job> jobs = RecordTemplate.of(Job.class);

        assertThatThrownBy(() -> jobs.where("priorty", 1)).hasMessageContaining("'priority'");
        assertThatThrownBy(() -> jobs.where("id", "7")).hasMessage("Job.id: \"7\" is no int");
        assertThatThrownBy(() -> Tuple.of(new Job(1, null))).hasMessageContaining("Job.priority is null");
        assertThatThrownBy(() -> Tuple.of("Job", 1L << 40, "LOW").as(Job.class)).hasMessageContaining("Job.id");
        assertThatThrownBy(() -> Tuple.of("Job", -1, "LOW").as(Job.class)).hasMessageContaining("negative id");
        assertThatThrownBy(() -> Tuple.of("job", 1).as(Job.class)).hasMessageContaining("is no Job");
        assertThatThrownBy(() -> RecordTemplate.of(Odd.class))
                .hasMessageContaining("Odd.names holds a java.util.Optional");
        assertThatThrownBy(() -> Template.of(Job.class)).hasMessageContaining("RecordTemplate.of(Job.class)");
    }

    @Test
    void aTakeThatCannotReadItsRecordLosesNothing() {
        RecordTemplate<Job> jobs = RecordTemplate.of(Job.class);
        Net net = Net.builder()
                .node("a")
                .node("q")
                .linkAll()
                .run("a", here -> {
                    Space queue = here.at("q");
                    queue.out(new Job(1, Priority.LOW));
                    queue.out("Job", 2, "URGENT");
                    assertThatThrownBy(() -> queue.inAll(jobs)).hasMessage("Job.priority: \"URGENT\" is no Priority");
                    assertThat(queue.in(jobs.where("id", 1))).isEqualTo(new Job(1, Priority.LOW));
                })
                .build();

        Run run = Simulation.of(net).run(1);

        assertThat(run.failures()).isEmpty();
        assertThat(run.state().readAll("q", jobs)).containsExactly(Tuple.of("Job", 2, "URGENT"));
    }
}
