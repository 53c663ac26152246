package org.klaim.internal.sim.trace;

import org.klaim.internal.fabric.FabricSnapshot;
import org.klaim.internal.model.NetSpec;

/** What a {@link StoryRecorder} reads of the run that it records. */
public interface RecordedRun {
    NetSpec net();

    FabricSnapshot fabric();

    /** The virtual time in nanoseconds. */
    long now();

    long steps();
}
