package org.klaim.samples;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;
import java.util.concurrent.TimeUnit;
import org.klaim.Hold;
import org.klaim.RecordTemplate;
import org.klaim.Space;
import org.klaim.TupleEvent;
import org.klaim.client.Client;

/**
 * A member of a group, which says that it is there and prints who else is whenever that changes. It is a client of {@code
 * services/net.klaim}. Run it with a name.
 */
public final class Presence {
    private Presence() {}

    record Online(String name) {}

    static void stayOnline(Space registry, String name) throws InterruptedException {
        while (true) {
            try (Hold online = registry.hold(Duration.ofSeconds(2), new Online(name))) {
                online.lost().join();
            }
        }
    }

    static void showWhoIsOnline(Space registry) {
        List<String> names = new ArrayList<>();
        registry.watch(RecordTemplate.of(Online.class)).subscribe(new Flow.Subscriber<>() {
            @Override
            public void onSubscribe(Flow.Subscription subscription) {
                subscription.request(Long.MAX_VALUE);
            }

            @Override
            public void onNext(TupleEvent event) {
                String name = event.tuple().as(Online.class).name();
                if (event.kind() == TupleEvent.Kind.REMOVED) {
                    names.remove(name);
                } else {
                    names.add(name);
                }
                System.out.println(
                        "online: " + names.stream().distinct().sorted().toList());
            }

            @Override
            public void onError(Throwable ended) {
                // The node has moved to another host. A new watch begins with who is there.
                CompletableFuture.delayedExecutor(100, TimeUnit.MILLISECONDS).execute(() -> showWhoIsOnline(registry));
            }

            @Override
            public void onComplete() {}
        });
    }

    public static void main(String[] args) throws IOException, InterruptedException {
        try (Client client = Client.connect(System.getenv("KLAIM_URL"), System.getenv("KLAIM_TOKEN"))) {
            showWhoIsOnline(client.space("registry"));
            stayOnline(client.space("registry"), args[0]);
        }
    }
}
