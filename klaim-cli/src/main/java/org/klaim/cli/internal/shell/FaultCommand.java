package org.klaim.cli.internal.shell;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.klaim.cli.internal.console.Terminal;
import org.klaim.internal.json.JsonStreams;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** The command {@code klaim fault}, which injects a fault. */
@Command(
        description = "Inject a fault into a running net, whose host has --allow faults.",
        footer = {
            "%nExamples:",
            "  klaim fault crash queue",
            "  klaim fault 'cut a -- b'",
            "  klaim fault 'partition [a, b], [c]'",
            "  klaim fault 'slow a -> b by 200ms jitter 50ms'",
            GatewayCommand.EXIT_STATUS
        })
public final class FaultCommand extends GatewayCommand {
    @Parameters(arity = "1..*", paramLabel = "FAULT", description = "A fault as the language writes it, without 'at'.")
    List<String> words = new ArrayList<>();

    public FaultCommand(Terminal terminal) {
        super(terminal);
    }

    @Override
    int perform() throws IOException, GatewayConnection.Unavailable {
        // Without quotes, the dashes between the ends of a link are taken for the end of the options.
        boolean lostDashes = words.size() >= 3
                && List.of("cut", "mend", "slow", "flaky").contains(words.getFirst())
                && words.stream().noneMatch(word -> word.contains("--") || word.contains("->"));
        if (lostDashes) {
            words.add(2, "--");
        }
        JsonStreams.Content body = out -> {
            out.writeStartObject();
            out.writeStringField("fault", String.join(" ", words));
            out.writeEndObject();
        };
        remote.call("/v1/faults", body, 0);
        return done();
    }
}
