package org.klaim.cli.internal.sim;

import org.klaim.cli.internal.console.Terminal;
import org.klaim.internal.node.NodeObserver;
import org.klaim.internal.node.calling.LocalProcess;
import org.klaim.internal.text.TextEscapes;

/** Shows what the processes of a single run {@code print}. With {@code --json} it keeps out of the standard output. */
final class ProcessOutputPrinter implements NodeObserver {
    private final Terminal terminal;
    private final boolean json;
    private boolean hasSpoken;

    ProcessOutputPrinter(Terminal terminal, boolean json) {
        this.terminal = terminal;
        this.json = json;
    }

    @Override
    public void printed(LocalProcess process, String text) {
        hasSpoken = true;
        if (json) {
            terminal.note(TextEscapes.printableLines(text));
        } else {
            terminal.println(TextEscapes.printableLines(text));
        }
    }

    /** Sets what it said apart from the result. */
    void finish() {
        if (hasSpoken && !json) {
            terminal.println("");
        }
    }
}
