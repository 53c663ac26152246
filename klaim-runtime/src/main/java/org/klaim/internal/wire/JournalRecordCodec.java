package org.klaim.internal.wire;

import org.klaim.internal.replica.JournalRecord;

/** The journal of a replicated node. */
record JournalRecordCodec(ValueCodec values, ActionCodec actions, AttributeCodec attributes) {
    private static final int STORED = 0;
    private static final int REMOVED = 1;
    private static final int TRACKED = 2;
    private static final int CLOCK = 3;
    private static final int COMMITTED = 4;
    private static final int CLEARED = 5;
    private static final int ANSWERED = 6;
    private static final int FORGOTTEN = 7;
    private static final int KEY_ANSWERED = 8;
    private static final int KEYS_ACKNOWLEDGED = 9;
    private static final int KEYS_EXPIRED = 10;

    private static final int ATTRIBUTED = 20;

    void journalRecord(WireEncoder out, JournalRecord record) {
        switch (record) {
            case JournalRecord.Stored stored -> {
                tagged(out, STORED, stored.age());
                values.loc(out, stored.where());
                values.tupleValue(out, stored.tupleValue());
            }
            case JournalRecord.Removed removed -> tagged(out, REMOVED, removed.age());
            case JournalRecord.Tracked tracked -> {
                tagged(out, TRACKED, tracked.age());
                out.number(tracked.visibleAt());
                ActionCodec.orNever(out, tracked.expiresAt());
                out.number(tracked.failures());
                out.number(tracked.lease());
                out.number(tracked.leaseNanos());
                out.flag(tracked.held());
            }
            case JournalRecord.Attributed attributed -> {
                tagged(out, ATTRIBUTED, 0);
                attributes.attributes(out, attributed.values());
            }
            case JournalRecord.Clock clock -> tagged(out, CLOCK, clock.nanos());
            case JournalRecord.KeyAnswered answered -> {
                tagged(out, KEY_ANSWERED, answered.deliveries());
                ActionCodec.key(out, answered.key());
                actions.result(out, answered.result());
            }
            case JournalRecord.KeysAcknowledged mark -> {
                tagged(out, KEYS_ACKNOWLEDGED, mark.below());
                out.number(mark.client());
            }
            case JournalRecord.KeysExpired expired -> {
                tagged(out, KEYS_EXPIRED, 0);
                out.number(expired.client());
            }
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

    JournalRecord journalRecord(WireDecoder in) {
        int tag = in.tag();
        long number = in.natural();
        return switch (tag) {
            case STORED -> new JournalRecord.Stored(values.loc(in), number, values.tupleValue(in));
            case REMOVED -> new JournalRecord.Removed(number);
            case TRACKED ->
                new JournalRecord.Tracked(
                        number,
                        in.natural(),
                        ActionCodec.orNever(in),
                        in.small(),
                        in.natural(),
                        in.natural(),
                        in.flag());
            case ATTRIBUTED -> new JournalRecord.Attributed(attributes.attributes(in));
            case CLOCK -> new JournalRecord.Clock(number);
            case KEY_ANSWERED ->
                new JournalRecord.KeyAnswered(
                        ActionCodec.key(in), actions.result(in), (int) Math.min(number, Integer.MAX_VALUE));
            case KEYS_ACKNOWLEDGED -> new JournalRecord.KeysAcknowledged(in.number(), number);
            case KEYS_EXPIRED -> new JournalRecord.KeysExpired(in.number());
            case COMMITTED -> new JournalRecord.Committed(number);
            case CLEARED -> new JournalRecord.Cleared(number);
            case ANSWERED ->
                new JournalRecord.Answered(new JournalRecord.CallId(values.endpoint(in), number), actions.result(in));
            case FORGOTTEN -> new JournalRecord.Forgotten(new JournalRecord.CallId(values.endpoint(in), number));
            default -> throw WireDecoder.unknown("record", tag);
        };
    }

    private static void tagged(WireEncoder out, int tag, long number) {
        out.tag(tag);
        out.number(number);
    }
}
