package org.klaim.internal.json;

import com.fasterxml.jackson.core.JsonParser;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import org.klaim.internal.model.Limits;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TemplateValue;

/**
 * A fuzz target for what the gateway reads: any bytes are either refused as bad input, or give a template that is
 * written and read back unchanged. With Jazzer and the test class path, run
 * {@code com.code_intelligence.jazzer.Jazzer --target_class=org.klaim.internal.json.ValueReaderFuzzer}.
 */
public final class ValueReaderFuzzer {
    private static final JsonValueReader READER = new JsonValueReader(
            name -> Loc.declared(0, name, false),
            source -> {
                throw new IllegalArgumentException("no code");
            },
            Limits.DEFAULT);

    private ValueReaderFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        TemplateValue template;
        try (JsonParser json = JsonStreams.parser(input)) {
            template = READER.template(json);
        } catch (IOException | IllegalArgumentException refused) {
            return;
        }
        String written = JsonStreams.text(json -> JsonValueWriter.template(json, template));
        try (JsonParser json = JsonStreams.parser(written.getBytes(StandardCharsets.UTF_8))) {
            TemplateValue again = READER.template(json);
            if (!again.equals(template) || !again.toString().equals(template.toString())) {
                throw new AssertionError(template + " came back as " + again);
            }
        }
    }
}
