package org.klaim.internal.lang;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import org.klaim.internal.model.LimitException;
import org.klaim.internal.model.Limits;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.model.ProcessException;
import org.klaim.internal.model.Script;
import org.klaim.internal.text.InputException;
import org.klaim.internal.value.Values;

/**
 * A fuzz target for the language: any text is either refused with a place, or gives a net whose processes and
 * properties fail only as the language says, and whose code can be packed. With Jazzer and the test class path, run
 * {@code com.code_intelligence.jazzer.Jazzer --target_class=org.klaim.internal.lang.LoaderFuzzer}, with a copy of some
 * {@code .klaim} files as the corpus.
 */
public final class LoaderFuzzer {
    private static final Limits SMALL = Limits.DEFAULT
            .with("tuple-bytes", 2_000)
            .with("processes", 50)
            .with("tuples", 200)
            .with("call-depth", 50);
    private static final NetSpec HOST =
            MinimalEngine.parse("param n = 2; node a, p[2]; bind x = a@a; proc P(v) { out(v) }");

    private LoaderFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) {
        String text = new String(input, StandardCharsets.UTF_8);
        // Paths would have the fuzzer read this machine's files.
        if (text.contains("import") || text.contains("file")) {
            return;
        }
        attempt(() -> run(NetLoader.parse("net", text, Map.of(), List.of(), SMALL)));
        attempt(() -> SnippetReader.template(HOST, text));
        attempt(() -> SnippetReader.fault(HOST, text));
        attempt(() -> travel(SnippetReader.code(HOST, text), HOST));
    }

    private static void run(NetSpec net) {
        net.nodes().forEach(node -> node.processes().forEach(code -> travel((Script) code, net)));
        MinimalEngine engine = new MinimalEngine(net).run(200);
        net.properties().forEach(property -> Values.show(property.expression().apply(engine)));
    }

    private static void travel(Script code, NetSpec net) {
        if (!net.library().unpack(code.pack()).equals(code)) {
            throw new AssertionError(code + " changed on its way");
        }
    }

    private static void attempt(Runnable work) {
        try {
            work.run();
        } catch (InputException refused) {
            if (refused.place().line() < 1) {
                throw new AssertionError("a refusal has no place", refused);
            }
        } catch (ProcessException | LimitException expected) {
            // Errors at run time are part of the language.
        }
    }
}
