package org.klaim.cli.internal.calculi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.klaim.cli.internal.Invocation.klaim;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.klaim.cli.Browser;

class ClaimsReportTest {
    private static final String MARKUP = "</script><img src=x onerror=alert(1)>";

    @RegisterExtension
    static final Browser browser = new Browser();

    @Test
    void thePagePlaysTheEvidenceOnTheGraph(@TempDir Path directory) throws IOException {
        Path claims = Files.writeString(directory.resolve("jobs.kcalc"), """
                dialect mu
                def Worker(me) = me[in(job, !n)@queue. out(n, me)@done]
                def Queue = queue[<job, 1> | <job, 2>] | done[0]
                def Team = Queue | Worker(ann) | Worker(bob)
                claim "ann may get the second job": Team may done<2, ann>
                claim "one worker is as good as two": Team ~~ Queue | Worker(ann) | bob[0]
                claim "%s": a[!out(v)@a] may b
                """.formatted(MARKUP));
        Path report = directory.resolve("report.html");
        assertThat(klaim("check", claims, "--report", report, "--max-states", 2_000)
                        .status())
                .isEqualTo(1);
        browser.open(report.toUri());

        assertThat(browser.texts("#claims .badge")).containsExactly("holds", "fails", "open");
        assertThat(browser.texts("#claims .name")).endsWith(MARKUP);
        assertThat(browser.find("#name").getText()).isEqualTo("one worker is as good as two");
        browser.click("#next");
        browser.click("#next");
        assertThat(browser.texts("#graph .state.left, #graph .state.right")).hasSize(2);
        browser.screenshot("claims");

        browser.click("#claims button");
        browser.click("#next");
        assertThat(browser.find("#evidence .chosen").getText()).contains("(R-In) ann takes <job, 2> from queue");
        browser.click("#next");
        assertThat(browser.texts("#graph .edge.taken .rule")).containsExactly("R-In", "R-Out");
        assertThat(browser.find("#next").isEnabled()).isFalse();
        browser.screenshot("claims-run");

        browser.click("#claims button:last-child");
        assertThat(browser.find("#reason").getText()).contains("limit of 2,000 states");
        assertThat(browser.texts("#graph .state.partial")).hasSize(1);
        assertThat(browser.problems()).isEmpty();
    }
}
