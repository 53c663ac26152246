package org.klaim.benchmarks.internal.micro;

import org.klaim.Net;
import org.klaim.Space;
import org.klaim.net.Host;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** A host with one node. */
@State(Scope.Benchmark)
public class SingleNodeHost {
    final Host host = Host.start(Net.builder().node("a").build());
    final Space space = host.space("a");

    @TearDown
    public void close() {
        host.close();
    }
}
