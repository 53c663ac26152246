package org.klaim.cli.internal.shell;

import java.io.IOException;
import java.util.Optional;
import org.klaim.cli.internal.console.ExitStatus;
import org.klaim.cli.internal.console.Terminal;
import org.klaim.internal.model.Action;
import org.klaim.internal.text.TextEscapes;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code klaim in}, {@code read}, {@code inp}, {@code readp}, {@code inall} and {@code readall}. */
@Command(
        footer = {
            "%nExamples:",
            "  klaim ${COMMAND-NAME} '(\"job\", _)@queue'",
            "  klaim ${COMMAND-NAME} queue '(\"job\", !n: int)' --json",
            GatewayCommand.EXIT_STATUS
        })
public final class QueryCommand extends ActionCommand {
    private final Action.Verb verb;

    public QueryCommand(Terminal terminal, Action.Verb verb) {
        super(terminal);
        this.verb = verb;
    }

    @Spec
    void describe(CommandSpec spec) {
        spec.name(verb.toString())
                .usageMessage()
                .description(
                        switch (verb) {
                            case IN -> "Wait for a matching tuple in a running net, and take it.";
                            case READ -> "Wait for a matching tuple in a running net, and leave it there.";
                            case INP -> "Take a matching tuple, if there is one now.";
                            case READP -> "Show a matching tuple, if there is one now.";
                            case INALL -> "Take all matching tuples, oldest first.";
                            case READALL -> "Show all matching tuples, oldest first.";
                        });
    }

    @Override
    int perform() throws IOException, GatewayConnection.Unavailable {
        Optional<String> answer;
        if (verb.isBulk()) {
            answer = post(verb.toString(), "template", millis());
        } else {
            long wait = !verb.waits() ? 0 : timeout == null ? Long.MAX_VALUE : millis();
            answer = post(verb.removes() ? "in" : "read", "template", wait);
        }
        if (json) {
            terminal.println(
                    TextEscapes.printable(answer.orElse("{\"tuple\":null}").strip()));
        } else if (answer.isPresent()) {
            JsonTuples.of(answer.get()).forEach(tuple -> terminal.println(tuple.toString()));
        }
        return answer.isPresent() ? ExitStatus.OK : ExitStatus.FAILED;
    }
}
