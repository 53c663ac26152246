package org.klaim.internal.wire;

import org.klaim.internal.replica.JournalRecord;

/** The journal of a replicated node. */
record JournalRecordCodec(ValueCodec values, ActionCodec actions) {
    private static final int STORED = 0;
    private static final int REMOVED = 1;
    private static final int CLAIMED = 2;
    private static final int UNCLAIMED = 3;
    private static final int COMMITTED = 4;
    private static final int CLEARED = 5;
    private static final int ANSWERED = 6;
    private static final int FORGOTTEN = 7;

    void note(WireEncoder out, JournalRecord note) {
        switch (note) {
            case JournalRecord.Stored stored -> {
                tagged(out, STORED, stored.age());
                values.loc(out, stored.where());
                values.tupleValue(out, stored.tupleValue());
            }
            case JournalRecord.Removed removed -> tagged(out, REMOVED, removed.age());
            case JournalRecord.Claimed claimed -> {
                tagged(out, CLAIMED, claimed.claim());
                out.number(claimed.age());
                out.number(claimed.leaseNanos());
            }
            case JournalRecord.Unclaimed unclaimed -> tagged(out, UNCLAIMED, unclaimed.claim());
            case JournalRecord.Committed committed -> tagged(out, COMMITTED, committed.claim());
            case JournalRecord.Cleared cleared -> tagged(out, CLEARED, cleared.floor());
            case JournalRecord.Answered answered -> {
                tagged(out, ANSWERED, answered.call().number());
                values.endpoint(out, answered.call().caller());
                actions.result(out, answered.result());
            }
            case JournalRecord.Forgotten forgotten -> {
                tagged(out, FORGOTTEN, forgotten.call().number());
                values.endpoint(out, forgotten.call().caller());
            }
        }
    }

    JournalRecord note(WireDecoder in) {
        int tag = in.tag();
        long number = in.natural();
        return switch (tag) {
            case STORED -> new JournalRecord.Stored(values.loc(in), number, values.tupleValue(in));
            case REMOVED -> new JournalRecord.Removed(number);
            case CLAIMED -> new JournalRecord.Claimed(number, in.natural(), in.natural());
            case UNCLAIMED -> new JournalRecord.Unclaimed(number);
            case COMMITTED -> new JournalRecord.Committed(number);
            case CLEARED -> new JournalRecord.Cleared(number);
            case ANSWERED ->
                new JournalRecord.Answered(new JournalRecord.CallId(values.endpoint(in), number), actions.result(in));
            case FORGOTTEN -> new JournalRecord.Forgotten(new JournalRecord.CallId(values.endpoint(in), number));
            default -> throw WireDecoder.unknown("note", tag);
        };
    }

    private static void tagged(WireEncoder out, int tag, long number) {
        out.tag(tag);
        out.number(number);
    }
}
