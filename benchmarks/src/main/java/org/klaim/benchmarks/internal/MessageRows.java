package org.klaim.benchmarks.internal;

import static org.klaim.benchmarks.internal.BenchmarkRow.format;
import static org.klaim.benchmarks.internal.BenchmarkRow.scaled;

import java.util.List;
import org.klaim.benchmarks.internal.BenchmarkRow.Figures;
import org.klaim.benchmarks.internal.trial.MessageTrial;
import org.klaim.benchmarks.internal.trial.OrderedSendTrial;
import org.klaim.benchmarks.internal.trial.TopicBaseline;
import org.klaim.internal.model.Limits;

/** Attribute-based communication. */
final class MessageRows {
    private MessageRows() {}

    static List<BenchmarkRow> all() {
        return List.of(
                new BenchmarkRow(
                        "deliveries", "1,000,000/s", true, scale -> deliveries("all", "processes", scaled(100, scale))),
                new BenchmarkRow(
                        "deliveries",
                        "1,000,000/s",
                        true,
                        scale -> deliveries("agents", "Java agents", scaled(100, scale))),
                new BenchmarkRow("send-ordered", "1x the rate", false, scale -> ordered(1)),
                new BenchmarkRow("send-ordered", "1x the rate", false, scale -> ordered(256)),
                new BenchmarkRow("send-equality", "2x", true, scale -> equality(scaled(10_000, scale), 10)),
                new BenchmarkRow(
                        "send-equality", "2x", true, scale -> equality(scaled(10_000, scale), scaled(10_000, scale))),
                new BenchmarkRow("slow-receiver", "no growth", false, scale -> slowReceiver()));
    }

    private static Figures deliveries(String kind, String what, int receivers) throws Exception {
        double rate = TrialLauncher.trial(MessageTrial.class, "1g", kind, receivers)[0];
        return new Figures(
                format("messages delivered to %,d %s in one JVM", receivers, what),
                format("%,.0f/s", rate),
                "",
                rate >= 1e6);
    }

    private static Figures ordered(int inFlight) throws Exception {
        return Figures.ofRates(
                format("sends to three JVMs in one order, %,d in flight", inFlight),
                TrialLauncher.trial(OrderedSendTrial.class, "1g", inFlight)[0],
                "ITopic, global ordering",
                TrialLauncher.trial(TopicBaseline.class, "1g", inFlight)[0],
                1);
    }

    private static Figures equality(int nodes, int inTurn) throws Exception {
        return Figures.ofTimes(
                format("a send that picks one of %,d nodes, %,d of them in turn", nodes, inTurn),
                1e9 / TrialLauncher.trial(MessageTrial.class, "1g", "one", nodes, inTurn)[0],
                "one of 10",
                1e9 / TrialLauncher.trial(MessageTrial.class, "1g", "one", 10, 10)[0],
                2);
    }

    private static Figures slowReceiver() throws Exception {
        double[] heap = TrialLauncher.trial(MessageTrial.class, "1g", "slow", 1);
        return new Figures(
                "heap after 30 s of sending to a slow receiver",
                format("%.1f MB", heap[1] / 1e6),
                format("after 10 s: %.1f MB", heap[0] / 1e6),
                heap[1] - heap[0] < Limits.DEFAULT.bytesInFlight() * 2.0);
    }
}
