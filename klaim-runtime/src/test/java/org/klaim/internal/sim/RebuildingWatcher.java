package org.klaim.internal.sim;

import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.Flow;
import org.klaim.TupleEvent;
import org.klaim.internal.api.PublicTypeConverter;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.value.TupleValue;
import org.klaim.internal.value.Wildcard;

/** A watcher that rebuilds the content of a locality from its events, and complains of one that does not fit. */
final class RebuildingWatcher implements Flow.Subscriber<TupleEvent> {
    private static final TemplateValue WATCHED =
            TemplateValue.of(Wildcard.ANY, Wildcard.ANY, Wildcard.ANY, Wildcard.ANY);

    private final PromiseAuditor auditor;
    private final Loc where;
    private final Set<TupleValue> content = new HashSet<>();
    private Flow.Subscription subscription;
    private boolean hasSeenChange;

    RebuildingWatcher(PromiseAuditor auditor, Loc where) {
        this.auditor = auditor;
        this.where = where;
    }

    @Override
    public void onSubscribe(Flow.Subscription given) {
        subscription = given;
        given.request(1);
    }

    @Override
    public void onNext(TupleEvent event) {
        TupleValue tupleValue = PublicTypeConverter.tupleValue(event.tuple());
        boolean fits = switch (event.kind()) {
            case PRESENT -> !hasSeenChange && content.add(tupleValue);
            case ADDED -> content.add(tupleValue);
            case REMOVED -> content.remove(tupleValue);
        };
        hasSeenChange |= event.kind() != TupleEvent.Kind.PRESENT;
        if (!fits) {
            auditor.complaints.add("a watcher hears " + event.kind() + " of " + TupleAccounts.brief(tupleValue));
        }
        subscription.request(1);
    }

    @Override
    public void onError(Throwable failure) {
        auditor.note("a watch ended by its node");
    }

    @Override
    public void onComplete() {
        auditor.complaints.add("a watch has completed");
    }

    void cancel() {
        subscription.cancel();
    }

    /** Only for a watcher that still waits for events, and has reach, when the net has come to rest. */
    void requireSameContent() {
        if (hasSeenChange) {
            auditor.note("a watcher that rebuilt a space");
        }
        if (!content.equals(new HashSet<>(auditor.run.view.tuples(where, WATCHED)))) {
            auditor.complaints.add("the events of a watcher do not rebuild " + where);
        }
    }
}
