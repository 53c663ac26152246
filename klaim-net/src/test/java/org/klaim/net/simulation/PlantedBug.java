package org.klaim.net.simulation;

/** A fault in the code around the cluster layer, planted to show that the checker would find its like. */
enum PlantedBug {
    NONE,
    /** A batch is confirmed when it is proposed. */
    EARLY_ACKNOWLEDGEMENT,
    /** A commit returns before the disk has it. */
    MISSING_SYNC,
    /** An answer that changes nothing does not wait for the log. */
    STALE_READ
}
