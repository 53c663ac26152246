package org.klaim.check.internal.state;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.BlockedProcess;
import org.klaim.internal.model.Link;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.model.NetView;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.value.TupleValue;

/** One state, opened up for the questions that rules and properties ask. */
public final class DecodedState implements NetView {
    private final FactMultiset bag;
    private final int wires;
    private final int downs;
    private final NetConstants setting;
    private final int splits;
    private final int processes;

    public DecodedState(NetConstants setting, FactMultiset bag) {
        this.setting = setting;
        this.bag = bag;
        wires = bag.start(StateFact.Kind.WIRE);
        splits = bag.start(StateFact.Kind.SPLIT);
        downs = bag.start(StateFact.Kind.DOWN);
        processes = bag.start(StateFact.Kind.RUNNING);
    }

    public FactMultiset bag() {
        return bag;
    }

    /** Where the tuples end and the changed links begin. */
    public int wires() {
        return wires;
    }

    /** Where the facts that can make a move begin. */
    public int downs() {
        return downs;
    }

    /** Why a process at one locality cannot act on another; null if it has reach. */
    public BlockedProcess.@Nullable Why obstacle(Loc from, Loc to) {
        BlockedProcess.Why apart = apart(from, to);
        if (apart != null) {
            return apart;
        }
        return to.isPrivate() || to.equals(from.home()) || linked(from, to) ? null : BlockedProcess.Why.NO_LINK;
    }

    /** What keeps two localities apart whatever their links; null if nothing does. */
    public BlockedProcess.@Nullable Why apart(Loc from, Loc to) {
        if (!alive(to)) {
            return BlockedProcess.Why.NODE_DOWN;
        }
        boolean split = splits < downs && ((StateFact.Split) bag.item(splits).fact()).separates(from, to);
        return split ? BlockedProcess.Why.PARTITIONED : null;
    }

    public boolean hasRoom(Loc where) {
        if (!setting.isBounded(where)) {
            return true;
        }
        long load = 0;
        for (int i = 0; i < wires; i++) {
            load += tuple(i).where().node() == where.node() ? bag.count(i) : 0;
        }
        return load < setting.net().capacity(where);
    }

    /** The fact at an index below {@link #wires}. */
    public StateFact.Stored tuple(int index) {
        return (StateFact.Stored) bag.item(index).fact();
    }

    /** Whether the tuple at an index is at a locality and fits a template, if there is one. */
    public boolean matches(int index, Loc where, @Nullable TemplateValue pattern) {
        StateFact.Stored tuple = tuple(index);
        return tuple.where().equals(where) && (pattern == null || pattern.matches(tuple.tupleValue()));
    }

    /** The links that the state has beyond the declared ones. */
    public List<Link> extraLinks() {
        List<Link> links = new ArrayList<>();
        for (int i = wires; i < splits; i++) {
            if (bag.item(i).fact() instanceof StateFact.Wire wire && wire.extra()) {
                links.add(wire.link());
            }
        }
        return links;
    }

    @Override
    public NetSpec net() {
        return setting.net();
    }

    @Override
    public List<TupleValue> readAll(Loc where, TemplateValue pattern) {
        List<TupleValue> found = new ArrayList<>();
        for (int i = alive(where) ? 0 : wires; i < wires; i++) {
            if (matches(i, where, pattern)) {
                found.addAll(Collections.nCopies(bag.count(i), tuple(i).tupleValue()));
            }
        }
        return found;
    }

    @Override
    public boolean alive(Loc where) {
        for (int i = downs; i < processes; i++) {
            if (((StateFact.Down) bag.item(i).fact()).node().node() == where.node()) {
                return false;
            }
        }
        return true;
    }

    @Override
    public boolean linked(Loc a, Loc b) {
        int links = setting.declaredLinks(a, b);
        for (int i = wires; i < splits; i++) {
            StateFact.Wire wire = (StateFact.Wire) bag.item(i).fact();
            if (wire.link().equals(new Link(a, b))) {
                links += wire.extra() ? bag.count(i) : -bag.count(i);
            }
        }
        return links > 0;
    }

    @Override
    public long unfinished() {
        return bag.processes();
    }
}
