package org.klaim.benchmarks.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.text.SpellingSuggestions;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Measures rows and prints them as a Markdown table. */
@Command(name = "benchmarks/run", mixinStandardHelpOptions = true, description = "Measures Klaim beside its baselines.")
public final class BenchmarkMain implements Callable<Integer> {
    @Parameters(paramLabel = "ROW", description = "The rows to measure; by default all but soak.")
    private List<String> names = List.of();

    @Option(names = "--scale", split = ",", paramLabel = "X", description = "Multiplies sizes, as in 0.1,1,10.")
    private List<Double> scales = List.of(1.0);

    @Option(names = "--map", paramLabel = "FILE", description = "The map to route on; by default a made-up one.")
    private @Nullable Path map;

    @Option(names = "--list", description = "Prints the names of the rows.")
    private boolean list;

    public static void main(String[] arguments) {
        System.exit(new CommandLine(new BenchmarkMain()).execute(arguments));
    }

    @Override
    public Integer call() throws Exception {
        List<BenchmarkRow> all = Stream.of(
                        LocalRows.all(),
                        ClusterRows.all(),
                        GatewayRows.all(),
                        MessageRows.all(),
                        SizeRows.all(map),
                        SimulatorAndCheckerRows.all(),
                        CalculiRows.all())
                .flatMap(List::stream)
                .toList();
        List<String> known = all.stream().map(BenchmarkRow::name).distinct().toList();
        if (list) {
            known.forEach(System.out::println);
            return 0;
        }
        for (String name : names) {
            if (!known.contains(name)) {
                System.err.println("there is no row '" + name + "'" + SpellingSuggestions.hint(name, known));
                return 2;
            }
        }
        System.out.printf(
                "%d cores, %s %s%n%n",
                Runtime.getRuntime().availableProcessors(), System.getProperty("java.vm.name"), Runtime.version());
        System.out.println("| Row | Work | Klaim | Baseline | Target | Met |\n|---|---|---|---|---|---|");
        for (BenchmarkRow row : all) {
            if (names.isEmpty() ? !row.name().equals("soak") : names.contains(row.name())) {
                print(row);
            }
        }
        return 0;
    }

    private void print(BenchmarkRow row) throws Exception {
        for (double scale : row.scales() ? scales : List.of(1.0)) {
            BenchmarkRow.Figures figures = row.measurement().at(scale);
            String verdict = figures.met() ? "yes" : "**no**";
            System.out.printf(
                    "| %s | %s | %s | %s | %s | %s |%n",
                    row.name(),
                    figures.work(),
                    figures.klaim(),
                    figures.baseline(),
                    scale == 1 ? row.target() : "",
                    scale == 1 ? verdict : "");
        }
    }
}
