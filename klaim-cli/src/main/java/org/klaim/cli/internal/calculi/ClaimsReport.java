package org.klaim.cli.internal.calculi;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.klaim.calculi.internal.claims.CalculusFile;
import org.klaim.calculi.internal.claims.LargeStack;
import org.klaim.calculi.internal.explore.EvidenceGraph;
import org.klaim.calculi.internal.explore.ReductionGraph;
import org.klaim.calculi.internal.explore.ReductionGraph.Transition;
import org.klaim.calculi.internal.semantics.EvidenceStep;
import org.klaim.cli.internal.report.HtmlPage;
import org.klaim.internal.json.JsonStreams;
import org.klaim.internal.text.TextEscapes;

/** The page for a file of claims: each with its evidence to play, and the reduction graph around that evidence. */
record ClaimsReport(CalculusFile file, List<DecidedClaim> claims) {
    void write(Path path, String title, String summary) throws IOException {
        String data = LargeStack.call(() -> JsonStreams.text(json -> {
            json.writeStartObject();
            json.writeStringField("title", title);
            json.writeStringField("summary", summary + ".");
            json.writeArrayFieldStart("claims");
            for (DecidedClaim claim : claims) {
                claim(json, claim);
            }
            json.writeEndArray();
            json.writeEndObject();
        }));
        Files.writeString(path, HtmlPage.of(ClaimsReport.class, "claims", List.of("reductions.js", "claims.js"), data));
    }

    private void claim(JsonGenerator json, DecidedClaim result) throws IOException {
        List<EvidenceStep> evidence = result.evidence();
        EvidenceGraph around = EvidenceGraph.of(result.claim(), evidence);
        json.writeStartObject();
        json.writeStringField("name", result.claim().name());
        json.writeStringField("text", TextEscapes.clipped(result.claim().text(), 2_000));
        json.writeStringField("where", result.where());
        json.writeStringField("verdict", result.verdict());
        json.writeStringField("reason", result.reason());
        json.writeArrayFieldStart("evidence");
        for (int i = 0; i < evidence.size(); i++) {
            step(json, evidence.get(i), around.states().get(i));
        }
        json.writeEndArray();
        graph(json, around.graph());
        json.writeEndObject();
    }

    private void step(JsonGenerator json, EvidenceStep step, List<Integer> states) throws IOException {
        json.writeStartObject();
        json.writeNumberField("depth", step.depth());
        json.writeStringField("text", step.text());
        json.writeBooleanField("follows", step.follows());
        json.writeArrayFieldStart("terms");
        for (int i = 0; i < states.size(); i++) {
            json.writeStartObject();
            json.writeStringField("role", step.terms().get(i).role());
            json.writeStringField(
                    "text", DecidedClaim.text(file, step.terms().get(i).term()));
            json.writeNumberField("state", states.get(i));
            json.writeEndObject();
        }
        json.writeEndArray();
        json.writeEndObject();
    }

    private void graph(JsonGenerator json, ReductionGraph graph) throws IOException {
        json.writeArrayFieldStart("states");
        for (int state = 0; state < graph.size(); state++) {
            json.writeStartObject();
            json.writeStringField("text", DecidedClaim.text(file, graph.term(state)));
            json.writeStringField("barbs", String.join(", ", graph.barbs(state)));
            json.writeBooleanField("complete", graph.isComplete(state));
            json.writeEndObject();
        }
        json.writeEndArray();
        json.writeArrayFieldStart("transitions");
        for (Transition transition : graph.transitions()) {
            json.writeStartObject();
            json.writeNumberField("from", transition.from());
            json.writeNumberField("to", transition.to());
            json.writeStringField("rule", transition.rule());
            json.writeEndObject();
        }
        json.writeEndArray();
    }
}
