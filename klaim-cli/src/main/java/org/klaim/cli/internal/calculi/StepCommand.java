package org.klaim.cli.internal.calculi;

import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.explore.ReductionWalk;
import org.klaim.cli.internal.console.ExitStatus;
import org.klaim.cli.internal.console.Terminal;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code klaim step}. */
@Command(
        description = "Walk through the reductions of a term: by hand on a terminal, else at random.",
        footer = {
            "%nExamples:",
            "  klaim step race.kcalc Race",
            "  klaim step server.pi 'Server | s<k>' --seed 1 --steps 20"
        })
public final class StepCommand implements Callable<Integer> {
    private static final int DEFAULT_STEPS = 100;

    private final Terminal terminal;

    @Mixin
    private TermArguments arguments = new TermArguments();

    @Option(names = "--seed", paramLabel = "N", description = "Walk at random, the same way for the same seed.")
    private @Nullable Long seed;

    @Option(
            names = "--steps",
            paramLabel = "N",
            description = "Walk at random for at most so many steps; 100 by default.")
    private @Nullable Integer steps;

    public StepCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {
        int most = steps == null ? DEFAULT_STEPS : steps;
        if (most < 0) {
            throw new IllegalArgumentException("--steps cannot be negative, but is " + most);
        }
        // The launcher says which streams are terminals.
        boolean byHand = seed == null
                && steps == null
                && Boolean.getBoolean("klaim.stdin.terminal")
                && Boolean.getBoolean("klaim.stdout.terminal");
        long chosenSeed = seed == null ? new SplittableRandom().nextInt(1_000_000) : seed;
        return arguments.run(terminal, (file, term) -> {
            StepDialogue dialogue = new StepDialogue(terminal, new ReductionWalk<>(file, term), chosenSeed);
            if (byHand) {
                dialogue.byHand(new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8)));
            } else {
                dialogue.atRandom(most);
            }
            return ExitStatus.OK;
        });
    }
}
