package org.klaim.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.klaim.net.Hosts.patiently;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.klaim.Formal;
import org.klaim.Net;

/** A host on a file system of 2 MiB, which a JVM mounts in a namespace of its own. */
@EnabledOnOs(OS.LINUX)
class FullDiskTest {
    private static final Net NET = Net.builder().replicatedNode("queue").build();
    private static final String PADDING = "x".repeat(10_000);

    @TempDir
    Path disk;

    public static void main(String[] args) throws Exception {
        Path ballast = Files.write(Path.of(args[0], "ballast"), new byte[1_500_000]);
        Host.Builder builder = Host.builder().data(Path.of(args[0], "data"));
        int acknowledged;
        try (Host host = builder.start(NET)) {
            int first = fill(host, 0);
            Files.write(ballast, new byte[1_000_000]);
            patiently().until(() -> host.whyNotReady().isEmpty());
            acknowledged = fill(host, first + 1);
            assertThat(acknowledged).as("once there is room, it goes on").isGreaterThan(first + 1);
        }
        Files.delete(ballast);
        try (Host host = builder.start(NET)) {
            assertThat(host.space("queue").readAll(Formal.INT, PADDING))
                    .map(tuple -> tuple.getLong(0))
                    .containsAll(LongStream.range(0, acknowledged).boxed().toList())
                    .doesNotHaveDuplicates();
        }
    }

    /** Puts tuples until one is not acknowledged, and gives its number. */
    private static int fill(Host host, int from) {
        for (int next = from; ; next++) {
            CompletableFuture<Void> out = host.space("queue").async().out(next, PADDING);
            patiently().until(() -> out.isDone() || host.whyNotReady().isPresent());
            if (!out.isDone()) {
                assertThat(host.whyNotReady()).get().asString().contains("the disk is full");
                return next;
            }
            out.join();
        }
    }

    @Test
    void nothingMoreIsAcknowledgedAndNothingAcknowledgedIsLost() throws Exception {
        assumeTrue(onSmallDisk("true").waitFor() == 0, "this system gives users no mount namespace");
        Process host = onSmallDisk(
                System.getProperty("java.home") + "/bin/java",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                FullDiskTest.class.getName(),
                disk.toString());
        try {
            String log = new String(host.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            assertThat(host.waitFor()).as(log).isZero();
            assertThat(log).contains("the disk is full; this host acknowledges nothing", "can be written again");
        } finally {
            host.destroyForcibly();
        }
    }

    private Process onSmallDisk(String... command) throws IOException {
        List<String> all = new ArrayList<>(List.of(
                "env",
                "unshare",
                "-rm",
                "sh",
                "-c",
                "mount -t tmpfs -o size=2m tmpfs \"$0\" && exec \"$@\"",
                disk.toString()));
        all.addAll(List.of(command));
        return new ProcessBuilder(all).redirectErrorStream(true).start();
    }
}
