package org.klaim.calculi.internal.ambients;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.ambients.AmbientContexts.Context;
import org.klaim.calculi.internal.ambients.AmbientContexts.ProbeStack;
import org.klaim.calculi.internal.ambients.AmbientMessage.Verb;
import org.klaim.calculi.internal.ambients.AmbientPrefix.Exercise;
import org.klaim.calculi.internal.ambients.AmbientPrefix.Input;
import org.klaim.calculi.internal.ambients.AmbientPrefix.Output;
import org.klaim.calculi.internal.ambients.AmbientTerm.Ambient;
import org.klaim.calculi.internal.ambients.AmbientTerm.Guarded;
import org.klaim.calculi.internal.term.FreeNames;
import org.klaim.calculi.internal.term.Name;

/**
 * Typed probes around a term of M3.
 *
 * @param names the free names of the term and of the probes
 * @param typing that of the whole
 */
record M3ProbeStack(M3Contexts contexts, Context context, Set<Name> names, M3Typing typing) implements ProbeStack {
    @Override
    public AmbientTerm around(AmbientTerm term) {
        return context.apply(term);
    }

    @Override
    public List<String> declarations() {
        List<String> entries = contexts.calculus().types.entries(typing.environment());
        entries.removeAll(contexts.calculus().types.entries(contexts.typing().environment()));
        return entries;
    }

    @Override
    public List<ProbeStack> extended() {
        List<ProbeStack> stacks = new ArrayList<>();
        names.forEach(name -> addAmbients(name, typing.environment(), stacks));
        Name fresh = unusedName("n");
        for (Name group : contexts.typing().environment().groups().keySet()) {
            M3Environment environment = typing.environment().copy();
            environment.names().put(fresh, group);
            addAmbients(fresh, environment, stacks);
        }
        addObservers(stacks);
        return stacks;
    }

    /** {@code - | n[]} and {@code n[-]}. */
    private void addAmbients(Name name, M3Environment environment, List<ProbeStack> stacks) {
        addBeside(Ambient.of(name), environment, stacks);
        Name group = environment.names().get(name);
        GroupType type = environment.groups().get(group);
        if (type != null && typing.group().equals(group)) {
            type.stay()
                    .forEach(outer ->
                            stacks.add(under(hole -> Ambient.of(name, hole), new M3Typing(environment, outer))));
        }
    }

    /** The probes that report by an ambient {@code r}: a listener, and errands along paths of up to two names. */
    private void addObservers(List<ProbeStack> stacks) {
        Name o = unusedName("o");
        Name r = unusedName("r");
        M3Environment environment = withObservers(o, r);
        Name x = Name.fresh("x");
        for (Input input : input(x, typing.group())) {
            addBeside(Guarded.of(input, Ambient.of(r, Guarded.of(Verb.IN, x, AmbientTerm.NIL))), environment, stacks);
        }
        List<List<Name>> paths = new ArrayList<>(List.of(List.of()));
        names.forEach(first -> paths.add(List.of(first)));
        names.forEach(first -> names.forEach(second -> paths.add(List.of(first, second))));
        for (List<Name> path : paths) {
            for (AmbientTerm job : jobs(path, r)) {
                AmbientTerm errand = job;
                for (Name place : path.reversed()) {
                    errand = Ambient.of(o, Guarded.of(Verb.TO, place, errand));
                }
                addBeside(errand, environment, stacks);
            }
        }
    }

    /** What an errand may do at the end of its path, before its report comes back. */
    private List<AmbientTerm> jobs(List<Name> path, Name r) {
        AmbientTerm wayBack = AmbientTerm.NIL;
        for (Name place : path) {
            wayBack = Guarded.of(Verb.OUT, place, wayBack);
        }
        AmbientTerm report = Ambient.of(r, wayBack);
        List<AmbientPrefix> actions = new ArrayList<>(input(
                Name.fresh("x"),
                path.isEmpty() ? typing.group() : typing.environment().names().get(path.getLast())));
        names.forEach(n -> actions.addAll(List.of(Exercise.of(Verb.IN, n), Exercise.of(Verb.OUT, n), Output.of(n))));
        return Stream.concat(Stream.of(report), actions.stream().map(action -> Guarded.of(action, report)))
                .toList();
    }

    /** An input of the topic of a group, if it has one. */
    private List<Input> input(Name variable, @Nullable Name group) {
        GroupType type = typing.environment().groups().get(group);
        return type == null || type.topic() == null ? List.of() : List.of(Input.of(variable, type.topic()));
    }

    /** Gives these names a new group, which may stay in, cross and enter all groups. */
    private M3Environment withObservers(Name o, Name r) {
        M3Environment environment = typing.environment().copy();
        Set<Name> all = environment.allGroups();
        all.add(typing.group());
        Name group = Name.firstUnused("go", all);
        all.add(group);
        environment.groups().put(group, new GroupType(all, all, all, null));
        environment.names().put(o, group);
        environment.names().put(r, group);
        return environment;
    }

    private void addBeside(AmbientTerm part, M3Environment environment, List<ProbeStack> stacks) {
        M3Typing wider = new M3Typing(environment, typing.group());
        try {
            wider.check(contexts.calculus(), part);
            stacks.add(under(Context.beside(part), wider));
        } catch (TypeClash untyped) {
            // Only typed contexts may tell terms apart.
        }
    }

    private M3ProbeStack under(Context probe, M3Typing whole) {
        Set<Name> more = new LinkedHashSet<>(names);
        more.addAll(FreeNames.of(probe.apply(AmbientTerm.NIL)));
        return new M3ProbeStack(contexts, hole -> probe.apply(around(hole)), more, whole);
    }

    private Name unusedName(String stem) {
        return Name.firstUnused(stem, typing.environment().names().keySet());
    }
}
