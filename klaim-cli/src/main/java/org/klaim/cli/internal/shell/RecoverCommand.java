package org.klaim.cli.internal.shell;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import org.klaim.cli.internal.console.ExitStatus;
import org.klaim.cli.internal.console.Phrases;
import org.klaim.cli.internal.console.Terminal;
import org.klaim.cli.internal.console.TextTable;
import org.klaim.internal.text.TextEscapes;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The command {@code klaim recover}, which lets a cluster that has lost its majority go on from one host's copy. */
@Command(
        description = "Go on from one host's copy of the replicated nodes, when a majority is gone for good.",
        footer = {
            "%nIt shows what that host holds, and asks first. Prefer to restart the missing hosts.",
            "%nExamples:",
            "  klaim recover --url http://127.0.0.1:8080",
            "  klaim recover --yes",
            """
        %nExit status:
          0  recovered
          1  the answer was not yes
          2  bad usage, or the host refused, as it does while it has a majority
          3  the host could not be reached"""
        })
public final class RecoverCommand extends GatewayCommand {
    @Option(
            names = {"-y", "--yes"},
            description = "Do not ask.")
    boolean isConfirmed;

    public RecoverCommand(Terminal terminal) {
        super(terminal);
    }

    @Override
    int perform() throws IOException, GatewayConnection.Unavailable {
        remote.requireOneUrl("a recovery goes on from the copy of one host");
        String answer = remote.call("/v1/copy", null, 0).orElse("{}");
        JsonResponse copy = JsonResponse.parse(answer);
        if (copy.text("problem").isEmpty()) {
            throw new IllegalArgumentException("the cluster has a majority, and needs no recovery");
        }
        if (json) {
            terminal.println(TextEscapes.printable(answer.strip()));
        } else {
            show(copy);
        }
        if (!isConfirmed && !ask()) {
            terminal.note("Nothing was done. Answer yes, or give --yes, to recover.");
            return ExitStatus.FAILED;
        }
        remote.call(
                "/v1/recover",
                out -> {
                    out.writeStartObject();
                    out.writeEndObject();
                },
                0);
        terminal.note("Recovered. Hosts of the old cluster give up their copies when they reach this one.");
        return ExitStatus.OK;
    }

    private void show(JsonResponse copy) {
        TextTable problem = new TextTable("Not ready");
        problem.row(copy.text("problem"));
        problem.print(terminal);

        TextTable held = new TextTable("This host holds");
        copy.objects("nodes")
                .forEach(node -> held.row(node.text("name"), Phrases.count(node.number("tuples"), "tuple")));
        if (copy.list("nodes").isEmpty()) {
            held.row("no copy; every replicated node would start anew");
        }
        held.print(terminal);

        TextTable risks = new TextTable("What may be lost");
        risks.row("whatever the others acknowledged without this host; tuples that they handed out may come back");
        if (copy.number("missing_entries") > 0) {
            risks.row("batches of changes that this copy is known to lack: "
                    + Phrases.number(copy.number("missing_entries")));
        }
        copy.list("newer_copies")
                .forEach(host -> risks.row("host " + host + " holds a newer copy; recover there instead"));
        risks.print(terminal);
    }

    private boolean ask() throws IOException {
        terminal.note("Go on from this copy? Be sure that the missing hosts are not running. [yes/no]");
        String line = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8)).readLine();
        return line != null && line.strip().matches("(?i)y(es)?");
    }
}
