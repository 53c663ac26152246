package org.klaim.net.internal.state;

/**
 * Some records of a replicated node's journal. Only the node's own host reads them.
 *
 * @param schema of the net under which they were written
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
public record JournalSegment(NetSchema schema, byte[] records) {}
