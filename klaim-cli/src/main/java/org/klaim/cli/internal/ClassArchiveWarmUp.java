package org.klaim.cli.internal;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.klaim.Net;
import org.klaim.cli.internal.console.ExitStatus;
import org.klaim.cli.internal.console.Terminal;
import org.klaim.net.Host;

/** Puts a small net through the commands, so that {@code bin/klaim} can archive the classes that they load. */
public final class ClassArchiveWarmUp {
    static final String NET = """
            param n = 3
            topology p = ring(n)
            replicated node done
            link all
            tuple ("token", 0)@p[0]
            proc Pass(next) {
              in("token", !count: int)
              if readp("token", _) { assert false } else { spawn { eval({ out(count, [self]) })@done } }
              out("token", count + 1)@next
              if read("never") within 1ms { return }
            }
            run Pass(p[(i + 1) % n])@p[i] for i in range(n)
            run { in("never") }@done
            may crash 1 of p
            always "few": len(distinct([t[0] for t in readall(_, _)@done])) <= n
            finally "up": all([alive(x) or x != done for x in nodes()])
            measure "most": max([0] + [t[0] for t in readall(_, _)@done])
            """;

    private ClassArchiveWarmUp() {}

    /** With the argument {@code hosts}, it forms a cluster too. */
    public static void main(String[] args) throws IOException, InterruptedException {
        Path file = Files.createTempFile("klaim", ".klaim");
        try {
            Files.writeString(file, NET);
            PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
            Terminal terminal = Terminal.plain(nowhere, nowhere, Map.of());
            boolean forHosts = List.of(args).contains("hosts");
            if (forHosts) {
                formCluster(Net.parse(file));
            }
            for (String command : forHosts ? List.of("run") : List.of("run", "sim", "check")) {
                Main.execute(terminal, command, file.toString());
                Main.execute(terminal, command, file.toString(), "--json", "--outcomes", "--param", "n=2");
            }
            Main.execute(terminal, "--help");
            Main.execute(terminal, "host", "--help");
            // Without a token it stops short of any request.
            Main.execute(terminal, "read", "(_)@done", "--timeout", "1s");
        } finally {
            Files.delete(file);
        }
        System.exit(ExitStatus.OK);
    }

    /** Two hosts on loopback, which end with this JVM. */
    private static void formCluster(Net net) throws InterruptedException {
        Host first = Host.builder().nodes("done").start(net);
        Host second =
                Host.builder().join(first.address().orElseThrow()).nodes("p").start(net);
        second.space("done").out("warm");
    }
}
