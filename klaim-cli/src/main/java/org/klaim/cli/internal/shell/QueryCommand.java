package org.klaim.cli.internal.shell;

import com.fasterxml.jackson.core.JsonParser;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.klaim.cli.internal.console.ExitStatus;
import org.klaim.cli.internal.console.Terminal;
import org.klaim.internal.json.JsonStreams;
import org.klaim.internal.json.JsonValueReader;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.Limits;
import org.klaim.internal.text.TextEscapes;
import org.klaim.internal.value.Code;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TupleValue;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code klaim in}, {@code read}, {@code inp}, {@code readp}, {@code inall} and {@code readall}. */
@Command(
        footer = {
            "%nExamples:",
            "  klaim ${COMMAND-NAME} '(\"job\", _)@queue'",
            "  klaim ${COMMAND-NAME} queue '(\"job\", !n: int)' --json",
            ShellCommand.EXIT_STATUS
        })
public final class QueryCommand extends ActionCommand {
    /** Only to print values, so names need not be known, and the host has already applied its limits. */
    private static final JsonValueReader READER = new JsonValueReader(
            name -> Loc.declared(0, name, false),
            Quoted::new,
            Limits.DEFAULT.with("tuple-bytes", Integer.MAX_VALUE).with("nesting", Limits.DEEPEST_NESTING));

    private final Action.Verb verb;

    private record Quoted(String source) implements Code {
        @Override
        public List<Object> captured() {
            return List.of();
        }
    }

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
            tuples(answer.get()).forEach(tuple -> terminal.println(tuple.toString()));
        }
        return answer.isPresent() ? ExitStatus.OK : ExitStatus.FAILED;
    }

    private List<TupleValue> tuples(String answer) throws IOException {
        try (JsonParser parser = JsonStreams.parser(answer)) {
            parser.nextToken();
            for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
                parser.nextToken();
                if (key.equals(verb.isBulk() ? "tuples" : "tuple")) {
                    return verb.isBulk() ? READER.tuples(parser) : List.of(READER.tuple(parser));
                }
                parser.skipChildren();
            }
            throw new IOException("the answer holds no tuple; check the URL");
        }
    }
}
