package org.klaim.cli.internal.report;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.klaim.cli.internal.console.ExitStatus;
import org.klaim.internal.story.Story;
import org.klaim.internal.story.SweepResults;
import org.klaim.internal.story.Verdict;

/**
 * What {@code --report} shows.
 *
 * @param title usually the name of the program's file
 * @param command the command line that repeats the work
 * @param facts figures for the heading, in order, such as {@code "runs"} with {@code "1,000"}
 * @param verdicts over all runs or states
 * @param story the failing run, or any run worth a look
 * @param sweep the runs, when there were several
 */
public record Report(
        String title,
        String command,
        Status status,
        Map<String, String> facts,
        List<Verdict> verdicts,
        @Nullable Story story,
        @Nullable SweepResults sweep) {
    /** The answer as a whole, as the exit status gives it. */
    public enum Status {
        PASSED,
        FAILED,
        /** A limit stopped the work before an answer. */
        OPEN;

        public static Status of(int exitStatus) {
            return exitStatus == ExitStatus.OK ? PASSED : exitStatus == ExitStatus.FAILED ? FAILED : OPEN;
        }
    }

    public void write(Path file) throws IOException {
        Files.writeString(file, HtmlPage.around(ReportJson.of(this)));
    }
}
