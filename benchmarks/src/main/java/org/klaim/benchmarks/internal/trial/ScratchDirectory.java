package org.klaim.benchmarks.internal.trial;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;

/** A temporary directory, which is deleted with its files when it is closed. */
public record ScratchDirectory(Path path) implements AutoCloseable {
    public ScratchDirectory() throws IOException {
        this(Files.createTempDirectory("klaim-benchmark"));
    }

    @Override
    public void close() throws IOException {
        try (Stream<Path> files = Files.walk(path)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        }
    }
}
