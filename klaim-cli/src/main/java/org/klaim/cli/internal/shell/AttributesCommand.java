package org.klaim.cli.internal.shell;

import com.fasterxml.jackson.core.JsonParser;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.klaim.cli.internal.console.ExitStatus;
import org.klaim.cli.internal.console.Terminal;
import org.klaim.internal.json.JsonStreams;
import org.klaim.internal.text.TextEscapes;
import org.klaim.internal.value.Values;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The command {@code klaim attributes}, which shows or sets the attributes of a node. */
@Command(
        description = "Show or set the attributes of a node of a running net.",
        footer = {
            "%nExamples:",
            "  klaim attributes base",
            "  klaim attributes 'robot[2]' --set 'role = \"helper\", battery = 80'",
            GatewayCommand.EXIT_STATUS
        })
public final class AttributesCommand extends GatewayCommand {
    private static final long TIMEOUT_MILLIS = 10_000;

    @Parameters(paramLabel = "NODE", description = "A declared node.")
    String node = "";

    @Option(
            names = "--set",
            paramLabel = "'NAME = VALUE, ...'",
            description = "Change these in one step, and show nothing.")
    @Nullable
    String assignments;

    public AttributesCommand(Terminal terminal) {
        super(terminal);
    }

    @Override
    int perform() throws IOException, GatewayConnection.Unavailable {
        String path = GatewayConnection.nodePath(node, "attributes");
        if (assignments != null) {
            remote.call(
                    path,
                    body -> {
                        body.writeStartObject();
                        body.writeStringField("attributes", assignments);
                        body.writeEndObject();
                    },
                    TIMEOUT_MILLIS);
            return done();
        }
        String answer = remote.call(path, null, TIMEOUT_MILLIS).orElse("{}");
        if (json) {
            terminal.println(TextEscapes.printable(answer));
        } else {
            print(answer);
        }
        return ExitStatus.OK;
    }

    private void print(String answer) throws IOException {
        List<?> privateNames = JsonResponse.parse(answer).list("private");
        try (JsonParser parser = JsonStreams.parser(answer)) {
            parser.nextToken();
            for (String key = parser.nextFieldName();
                    key != null && !key.equals("attributes");
                    key = parser.nextFieldName()) {
                parser.nextToken();
                parser.skipChildren();
            }
            parser.nextToken();
            for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
                parser.nextToken();
                terminal.println((privateNames.contains(name) ? "private " : "") + TextEscapes.printable(name) + " = "
                        + Values.show(JsonTuples.READER.value(parser)));
            }
        }
    }
}
