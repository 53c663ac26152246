package org.klaim.cli.internal.run;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.klaim.cli.internal.console.Terminal;
import org.klaim.internal.model.Failure;
import org.klaim.internal.text.TextEscapes;
import org.klaim.net.internal.live.HostListener;

/** Tells the first error of a run that goes on after it, which could otherwise stay unseen for ever. Thread-safe. */
final class FirstErrorPrinter implements HostListener {
    private final Terminal terminal;
    private boolean seen;
    private boolean finished;

    FirstErrorPrinter(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public synchronized void failed(Failure failure) {
        if (!seen) {
            seen = true;
            CompletableFuture.delayedExecutor(1, TimeUnit.SECONDS).execute(() -> tell(failure));
        }
    }

    private synchronized void tell(Failure failure) {
        if (!finished) {
            terminal.note(TextEscapes.printable(failure + "; the run goes on"));
        }
    }

    /** The report takes over from here. */
    synchronized void finish() {
        finished = true;
    }
}
