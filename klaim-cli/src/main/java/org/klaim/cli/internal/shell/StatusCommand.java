package org.klaim.cli.internal.shell;

import java.io.IOException;
import java.util.List;
import org.klaim.cli.internal.console.ExitStatus;
import org.klaim.cli.internal.console.Phrases;
import org.klaim.cli.internal.console.Terminal;
import org.klaim.cli.internal.console.TextStyle;
import org.klaim.cli.internal.console.TextTable;
import org.klaim.internal.text.TextEscapes;
import picocli.CommandLine.Command;

/** The command {@code klaim status}, which prints the state of a running net. */
@Command(
        description = "Show the hosts, nodes, copies, cut links and blocked processes of a running net.",
        footer = {"%nExamples:", "  klaim status", "  klaim status --json | jq '.blocked'", GatewayCommand.EXIT_STATUS})
public final class StatusCommand extends GatewayCommand {
    private static final int MOST_BLOCKED = 50;

    public StatusCommand(Terminal terminal) {
        super(terminal);
    }

    @Override
    int perform() throws IOException, GatewayConnection.Unavailable {
        String answer = remote.call("/v1/net", null, 0).orElse("{}");
        if (json) {
            terminal.println(TextEscapes.printable(answer.strip()));
        } else {
            JsonResponse net = JsonResponse.parse(answer);
            nodes(net);
            replication(net);
            links(net);
            blocked(net);
        }
        return ExitStatus.OK;
    }

    private void nodes(JsonResponse net) {
        List<JsonResponse> nodes = net.objects("nodes");
        TextTable table = new TextTable(Phrases.count(nodes.size(), "node") + " on "
                + Phrases.count(net.list("hosts").size(), "host"));
        for (JsonResponse node : nodes) {
            String state = node.text("state");
            table.row(
                    node.text("name"),
                    terminal.paint(state.equals("up") ? TextStyle.GOOD : TextStyle.BAD, state),
                    node.flag("silent") ? "its host does not answer" : tuples(node),
                    node.flag("silent") ? "" : Phrases.count(node.number("processes"), "process"),
                    node.text("host"),
                    node.text("label").equals(node.text("name")) ? "" : node.text("label"));
        }
        table.print(terminal);
    }

    private void replication(JsonResponse net) {
        TextTable table = new TextTable("Replicated");
        for (JsonResponse node : net.objects("nodes")) {
            node.object("replication")
                    .ifPresent(state -> table.row(
                            node.text("name"),
                            node.text("host"),
                            state.number("copies")
                                    + (state.number("copies") == 1 ? " copy" : " copies")
                                    + (state.flag("durable") ? " on disk" : ""),
                            state.flag("majority") ? "majority" : terminal.paint(TextStyle.BAD, "no majority")));
        }
        table.print(terminal);
        TextTable problem = new TextTable("Not ready");
        if (!net.text("problem").isEmpty()) {
            problem.row(net.text("problem"));
        }
        problem.print(terminal);
    }

    private static String tuples(JsonResponse node) {
        StringBuilder text = new StringBuilder(Phrases.count(node.number("tuples"), "tuple"));
        for (String kind : List.of("claimed", "delayed", "dead")) {
            if (node.number(kind) > 0) {
                text.append(", ")
                        .append(Phrases.number(node.number(kind)))
                        .append(' ')
                        .append(kind);
            }
        }
        return text.toString();
    }

    private void links(JsonResponse net) {
        TextTable table = new TextTable("Links that are not as declared");
        for (JsonResponse link : net.objects("links")) {
            long count = link.number("count");
            if (count != link.number("declared")) {
                table.row(link.text("a") + " -- " + link.text("b"), count == 0 ? "cut" : Phrases.count(count, "link"));
            }
        }
        table.print(terminal);
        TextTable groups = new TextTable("Partition");
        net.list("partition").forEach(group -> groups.row(group.toString()));
        groups.print(terminal);
    }

    private void blocked(JsonResponse net) {
        List<JsonResponse> blocked = net.objects("blocked");
        TextTable table = new TextTable("Blocked");
        for (JsonResponse one : blocked.subList(0, Math.min(blocked.size(), MOST_BLOCKED))) {
            String line = one.number("line") == 0 ? "" : "line " + one.text("line");
            table.row(one.text("node"), line, one.text("action"), one.text("why"));
        }
        long more = net.number("blocked_total") - Math.min(blocked.size(), MOST_BLOCKED);
        if (more > 0) {
            table.row("and " + Phrases.number(more) + " more");
        }
        table.print(terminal);
    }
}
