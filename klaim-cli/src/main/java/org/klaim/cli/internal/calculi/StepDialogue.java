package org.klaim.cli.internal.calculi;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Locale;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.explore.ReductionWalk;
import org.klaim.calculi.internal.semantics.WorkBudget;
import org.klaim.calculi.internal.term.TermLimitException;
import org.klaim.cli.internal.console.Phrases;
import org.klaim.cli.internal.console.Terminal;
import org.klaim.cli.internal.console.TextStyle;
import org.klaim.internal.text.TextEscapes;

/** Shows a walk through a term's reductions, and lets a person or a seed choose each step. */
final class StepDialogue {
    private static final int MOST_LISTED = 20;
    private static final String HELP =
            "Type a number to take that step; Enter takes the first, r a random one. u undoes, s starts again,"
                    + " a lists all, q quits.";

    private final Terminal terminal;
    private final ReductionWalk<?> walk;
    private final long seed;
    private final SplittableRandom random;

    StepDialogue(Terminal terminal, ReductionWalk<?> walk, long seed) {
        this.terminal = terminal;
        this.walk = walk;
        this.seed = seed;
        random = new SplittableRandom(seed);
    }

    void atRandom(int mostSteps) {
        showTerm("Start");
        while (walk.length() < mostSteps && walk.choices() > 0) {
            take(random.nextInt(walk.choices()));
        }
        String steps = Phrases.count(walk.length(), "step");
        terminal.println(
                (walk.choices() == 0 ? "Stuck after " : "Stopped after ") + steps + ", with --seed " + seed + ".");
    }

    void byHand(BufferedReader input) {
        terminal.println(terminal.paint(TextStyle.QUIET, HELP) + "\n");
        showTerm("Start");
        showChoices(MOST_LISTED);
        for (String line = ask(input); line != null && !line.equals("q") && !line.equals("quit"); line = ask(input)) {
            try {
                obey(line);
            } catch (TermLimitException | WorkBudget.Exhausted e) {
                terminal.println("The steps cannot be listed, since " + e.getMessage() + ". u goes back.");
            }
        }
    }

    private void obey(String command) {
        switch (command) {
            case "u", "undo" -> goBack(1);
            case "s", "start" -> goBack(walk.length());
            case "a", "all" -> showChoices(Integer.MAX_VALUE);
            case "" -> choose(1);
            case "r", "random" -> choose(1 + random.nextInt(Math.max(1, walk.choices())));
            default -> {
                if (command.matches("[0-9]{1,9}")) {
                    choose(Integer.parseInt(command));
                } else {
                    terminal.println(HELP);
                }
            }
        }
    }

    private void choose(int number) {
        if (walk.choices() == 0) {
            showChoices(MOST_LISTED);
        } else if (number < 1 || number > walk.choices()) {
            terminal.println("There is no step " + number + "; the last is " + walk.choices() + ".");
        } else {
            terminal.println("");
            take(number - 1);
            showChoices(MOST_LISTED);
        }
    }

    private void goBack(int steps) {
        if (walk.length() == 0) {
            terminal.println("This is the start; there is nothing to undo.");
            return;
        }
        for (int i = 0; i < steps; i++) {
            walk.undo();
        }
        terminal.println("");
        showTerm(walk.length() == 0 ? "Back at the start" : "Back after step " + walk.length());
        showChoices(MOST_LISTED);
    }

    private void take(int choice) {
        String what = walk.describe(choice);
        walk.take(choice);
        showTerm(walk.length() + ". " + what);
    }

    private void showTerm(String heading) {
        terminal.println(terminal.paint(TextStyle.HEADING, TextEscapes.printable(heading)));
        terminal.println(TermArguments.lines("    ", walk.term()));
        String barbs = walk.barbs().isEmpty() ? "none" : TextEscapes.printable(String.join(", ", walk.barbs()));
        terminal.println("    barbs: " + terminal.paint(TextStyle.GOOD, barbs));
        walk.error()
                .ifPresent(error -> terminal.println(
                        "    in error: " + terminal.paint(TextStyle.BAD, TextEscapes.printable(error))));
    }

    private void showChoices(int most) {
        terminal.println("");
        for (int choice = 0; choice < Math.min(most, walk.choices()); choice++) {
            String number = terminal.paint(TextStyle.HEADING, "%3d".formatted(choice + 1));
            terminal.println(number + "  " + TextEscapes.printable(walk.describe(choice)));
            terminal.println(terminal.paint(TextStyle.QUIET, TermArguments.lines("       ", walk.target(choice))));
        }
        if (walk.choices() == 0) {
            terminal.println("The term is stuck. u undoes, s starts again, q quits.");
        } else if (walk.choices() > most) {
            terminal.println("     and " + Phrases.number(walk.choices() - most) + " more; a lists all");
        }
    }

    /** Null at the end of the input. */
    private @Nullable String ask(BufferedReader input) {
        terminal.out().print("step> ");
        terminal.out().flush();
        try {
            String line = input.readLine();
            if (line == null) {
                terminal.println("");
            }
            return line == null ? null : line.strip().toLowerCase(Locale.ROOT);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
