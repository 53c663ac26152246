package org.klaim.cli.internal.check;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import org.klaim.check.internal.equiv.EquivalenceCheck;
import org.klaim.check.internal.equiv.EquivalenceResult;
import org.klaim.cli.internal.console.ExitStatus;
import org.klaim.cli.internal.console.InterruptHandler;
import org.klaim.cli.internal.console.Phrases;
import org.klaim.cli.internal.console.ProgressLine;
import org.klaim.cli.internal.console.Terminal;
import org.klaim.cli.internal.console.TextStyle;
import org.klaim.cli.internal.console.TextTable;
import org.klaim.cli.internal.options.LoadOptions;
import org.klaim.cli.internal.results.JsonResult;
import org.klaim.cli.internal.results.TextResult;
import org.klaim.internal.json.JsonStreams;
import org.klaim.internal.lang.NetLoader;
import org.klaim.internal.model.Limits;
import org.klaim.internal.story.StoryStep;
import org.klaim.internal.text.TextEscapes;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code klaim equiv}. */
@Command(
        description = "Decide whether two nets look the same to someone who watches their tuples.",
        footer = {
            "%nExamples:",
            "  klaim equiv messenger.klaim delivered.klaim",
            "  klaim equiv kset.klaim spec.klaim --relation reachable --observe results",
            "%nExit status: 0 equivalent; 1 they differ, or a process fails; 2 bad input; 3 a limit left the answer open."
        })
public final class EquivCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Parameters(arity = "2", paramLabel = "FILE", description = "The .klaim files of the two nets.")
    private List<Path> files = new ArrayList<>();

    @Option(
            names = "--relation",
            paramLabel = "RELATION",
            description =
                    "barbed (the default): weak barbed bisimilarity. reachable: the same tuples can be seen together.")
    private String relationName = "barbed";

    @Option(
            names = "--observe",
            split = ",",
            paramLabel = "NODE",
            description = "The nodes or families to watch. By default, all public nodes.")
    private List<String> observed = new ArrayList<>();

    @Mixin
    private LoadOptions options = new LoadOptions();

    @Mixin
    private StateLimitOption limit = new StateLimitOption();

    @Option(names = "--outcomes", hidden = true, description = "Has no effect: nets are compared in all their states.")
    boolean outcomes;

    public EquivCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {
        if (files.size() != 2) {
            throw new IllegalArgumentException("equiv compares two files, not " + files.size());
        }
        EquivalenceCheck.Relation relation = relation();
        List<String> nodes = observed.stream().map(String::strip).toList();
        EquivalenceCheck equivalence = new EquivalenceCheck(load(0), load(1), relation, nodes, limit.maxStates());
        try (InterruptHandler ctrlC = InterruptHandler.interruptsThisThread()) {
            EquivalenceResult comparison;
            try (ProgressLine progress = ProgressLine.show(terminal, () -> sizes(equivalence.states()))) {
                comparison = equivalence.run();
            }
            if (options.json()) {
                JsonStreams.write(terminal.out(), json -> json(json, comparison));
                terminal.println("");
            } else {
                text(comparison, relation);
            }
            new TextResult(terminal, false).errors(comparison.errors());
            return Thread.interrupted() ? ExitStatus.INTERRUPTED : status(comparison);
        }
    }

    private static int status(EquivalenceResult comparison) {
        if (!comparison.errors().isEmpty() || Boolean.FALSE.equals(comparison.equivalent())) {
            return ExitStatus.FAILED;
        }
        return comparison.equivalent() == null ? ExitStatus.LIMIT : ExitStatus.OK;
    }

    private EquivalenceCheck.Relation relation() {
        return switch (relationName) {
            case "barbed" -> EquivalenceCheck.Relation.BARBED;
            case "reachable" -> EquivalenceCheck.Relation.REACHABLE;
            default ->
                throw new IllegalArgumentException("--relation is barbed or reachable, not '" + relationName + "'");
        };
    }

    /** A param that only the other net declares is for that net alone. */
    private EquivalenceCheck.Named load(int side) {
        Limits limits = options.limits();
        Map<String, String> params = options.params();
        Set<String> own = NetLoader.params(files.get(side), limits, options.decoding());
        NetLoader.params(files.get(1 - side), limits, options.decoding()).stream()
                .filter(name -> !own.contains(name))
                .forEach(params::remove);
        return new EquivalenceCheck.Named(
                name(side), NetLoader.load(files.get(side), params, options.faults(), limits, options.decoding()));
    }

    private String name(int side) {
        Path file = files.get(side);
        boolean alike = Objects.equals(file.getFileName(), files.get(1 - side).getFileName());
        return TextEscapes.printable(String.valueOf(alike ? file : file.getFileName()));
    }

    private void text(EquivalenceResult comparison, EquivalenceCheck.Relation relation) {
        for (EquivalenceResult.Clue clue : comparison.witness()) {
            terminal.println(clue.text());
            terminal.println(clue.run().steps().isEmpty() ? "" : clue.run().tell());
        }
        Boolean equivalent = comparison.equivalent();
        if (equivalent == null) {
            terminal.println("The answer is open: " + StateLimitOption.explain(comparison.ending()));
            return;
        }
        if (relation == EquivalenceCheck.Relation.REACHABLE) {
            new TextTable("Inclusion")
                    .row(name(0) + " in " + name(1), Boolean.TRUE.equals(comparison.firstInSecond()) ? "yes" : "no")
                    .row(name(1) + " in " + name(0), Boolean.TRUE.equals(comparison.secondInFirst()) ? "yes" : "no")
                    .print(terminal);
        }
        String answer = equivalent
                ? terminal.paint(TextStyle.GOOD, "Equivalent")
                : terminal.paint(TextStyle.BAD, "Not equivalent");
        terminal.println(answer + " (" + relationName + "), over " + sizes(comparison.states()) + ".");
    }

    private static String sizes(List<Integer> states) {
        return Phrases.number(states.get(0)) + " and " + Phrases.count(states.get(1), "state");
    }

    private static void json(JsonGenerator json, EquivalenceResult comparison) throws IOException {
        json.writeStartObject();
        json.writeBooleanField("complete", comparison.equivalent() != null);
        json.writeObjectField("equivalent", comparison.equivalent());
        if (comparison.firstInSecond() != null) {
            json.writeObjectField("first_in_second", comparison.firstInSecond());
            json.writeObjectField("second_in_first", comparison.secondInFirst());
        }
        json.writeFieldName("witness");
        if (comparison.witness().isEmpty()) {
            json.writeNull();
        } else {
            witness(json, comparison.witness());
        }
        JsonResult.errors(json, comparison.errors());
        json.writeEndObject();
    }

    private static void witness(JsonGenerator json, List<EquivalenceResult.Clue> clues) throws IOException {
        json.writeStartArray();
        for (EquivalenceResult.Clue clue : clues) {
            json.writeStartObject();
            json.writeStringField("net", clue.net());
            json.writeStringField("text", clue.text());
            json.writeArrayFieldStart("steps");
            for (StoryStep step : clue.run().steps()) {
                String who = step.at() == null || step.kind() == StoryStep.Kind.FAULT ? "" : step.at() + ": ";
                json.writeString(who + step.text() + (step.result().isEmpty() ? "" : " -> " + step.result()));
            }
            json.writeEndArray();
            json.writeEndObject();
        }
        json.writeEndArray();
    }
}
