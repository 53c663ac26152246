package org.klaim.cli.internal.shell;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.klaim.cli.internal.console.ExitStatus;
import org.klaim.cli.internal.console.Terminal;
import org.klaim.internal.text.TextEscapes;
import org.klaim.internal.value.TupleValue;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A command that prints the events which a route of the gateway streams for a template. */
abstract class StreamCommand extends GatewayCommand {
    private static final String DATA = "data: ";

    @Parameters(
            arity = "1..2",
            paramLabel = "TEMPLATE@NODE",
            hideParamSyntax = true,
            description = "What and where, as the language writes it. Two arguments, NODE TEMPLATE, say the same.")
    List<String> words = new ArrayList<>();

    @Option(names = "--count", paramLabel = "N", description = "Stop after this many events.")
    long count = Long.MAX_VALUE;

    private final String route;

    StreamCommand(Terminal terminal, String route) {
        super(terminal);
        this.route = route;
    }

    /** What follows the template in the query string. */
    String moreQuery() {
        return "";
    }

    abstract String line(String kind, TupleValue tuple);

    @Override
    int perform() throws IOException, GatewayConnection.Unavailable {
        ActionArguments template = ActionArguments.of(words);
        String path = template.path(route) + "?template=" + GatewayConnection.encode(template.text()) + moreQuery();
        try (BufferedReader events = new BufferedReader(
                new InputStreamReader(remote.stream(path, "text/event-stream"), StandardCharsets.UTF_8))) {
            // An error on the output means that its reader has gone, as 'head' does.
            for (long left = count; left > 0 && !terminal.out().checkError(); left--) {
                print(next(events));
            }
        }
        return ExitStatus.OK;
    }

    private static String next(BufferedReader events) throws GatewayConnection.Unavailable {
        try {
            for (String line = events.readLine(); line != null; line = events.readLine()) {
                if (line.startsWith(DATA)) {
                    return line.substring(DATA.length());
                }
            }
            throw new GatewayConnection.Unavailable("the host has ended the stream", null);
        } catch (IOException e) {
            throw new GatewayConnection.Unavailable("the stream broke off (" + e.getMessage() + ")", e);
        }
    }

    private void print(String data) throws IOException, GatewayConnection.Unavailable {
        JsonResponse event = JsonResponse.parse(data);
        if (event.text("kind").equals("error")) {
            throw new GatewayConnection.Unavailable(event.text("detail"), null);
        }
        terminal.println(
                json
                        ? TextEscapes.printable(data)
                        : line(event.text("kind"), JsonTuples.of(data).getFirst()));
    }
}
