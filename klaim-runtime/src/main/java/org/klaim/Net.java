package org.klaim;

import static java.util.Objects.requireNonNull;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.klaim.internal.lang.NetLoader;
import org.klaim.internal.lang.PredicateReader;
import org.klaim.internal.model.CompiledCode;
import org.klaim.internal.model.Limits;
import org.klaim.internal.model.LocalAgent;
import org.klaim.internal.model.NetDraft;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.text.DecodingOptions;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TupleValue;

/** The description of a net: its nodes, links, tuples, processes and faults. Immutable, and can be run many times. */
public final class Net {
    private final NetSpec spec;

    Net(NetSpec spec) {
        this.spec = spec;
    }

    /** {@return a builder for a net with nothing in it} */
    public static Builder builder() {
        return new Builder(new NetDraft(), NetLoader.emptyLibrary());
    }

    /**
     * {@return the net of a {@code .klaim} file}
     *
     * @throws IllegalArgumentException if the file is missing or wrong, with the place
     */
    public static Net parse(Path file) {
        return parse(file, Map.of());
    }

    /** As {@link #parse(Path)}, with other values for some of its parameters, written as on the command line. */
    public static Net parse(Path file, Map<String, ?> params) {
        return load(file, params, DecodingOptions.DEFAULT);
    }

    /** As {@link #parse(Path, Map)}, where each file or map that is not Unicode is in this encoding. */
    public static Net parse(Path file, Map<String, ?> params, Charset encoding) {
        return load(file, params, DecodingOptions.of(encoding));
    }

    private static Net load(Path file, Map<String, ?> params, DecodingOptions decoding) {
        Map<String, String> texts = new TreeMap<>();
        params.forEach((name, value) -> texts.put(name, String.valueOf(value)));
        return new Net(NetLoader.load(file, texts, List.of(), Limits.DEFAULT, decoding));
    }

    /** {@return a builder that holds all of this net, to add to it} */
    public Builder toBuilder() {
        return new Builder(NetDraft.of(spec), spec.library());
    }

    /** {@return the declared nodes in order} */
    public List<Locality> nodes() {
        return spec.localities().stream().map(Locality::new).toList();
    }

    /**
     * {@return the node of this name}
     *
     * @throws IllegalArgumentException if there is none, suggesting the nearest
     */
    public Locality locality(String name) {
        return new Locality(spec.locality(name));
    }

    NetSpec spec() {
        return spec;
    }

    /**
     * Builds a {@link Net}. Declare a node before you name it: an unknown name, like any other mistake, is an {@link
     * IllegalArgumentException} at once. Not thread-safe.
     */
    public static final class Builder {
        private final NetDraft draft;
        private final CompiledCode library;

        private Builder(NetDraft draft, CompiledCode library) {
            this.draft = draft;
            this.library = library;
        }

        /** Declares a node. */
        public Builder node(String name) {
            draft.node(name, name, false, false);
            return this;
        }

        /** Declares a node that needs no link to be reached, and is no part of an outcome. */
        public Builder privateNode(String name) {
            draft.node(name, name, true, false);
            return this;
        }

        /** Declares a node whose tuples survive its crashes, and the loss of its host. */
        public Builder replicatedNode(String name) {
            draft.node(name, name, false, true);
            return this;
        }

        /** Declares the nodes {@code name[0]}, {@code name[1]} and so on, with the links of the topology. */
        public Builder topology(String name, Topology topology) {
            List<Loc> nodes = new ArrayList<>();
            for (String label : topology.graph.labels()) {
                String member = name + "[" + nodes.size() + "]";
                nodes.add(draft.node(member, label.isEmpty() ? member : label, false, false));
            }
            topology.graph.edges().forEach(edge -> draft.link(nodes.get(edge.a()), nodes.get(edge.b())));
            return this;
        }

        /** Adds one two-way link. */
        public Builder link(String a, String b) {
            draft.link(draft.locality(a), draft.locality(b));
            return this;
        }

        /** Gives every pair of nodes one link, those declared later included. */
        public Builder linkAll() {
            draft.linkAll();
            return this;
        }

        /** Makes {@code out} wait while a node holds this many tuples, claimed ones included. */
        public Builder capacity(String node, int tuples) {
            draft.capacity(draft.locality(node), tuples);
            return this;
        }

        /**
         * Limits how often a tuple of a node is claimed. After each claim that ends without a commit it waits, 100 ms at first
         * and twice as long each time, up to a minute. After the last it becomes {@code ("dead letter", [its fields], attempts,
         * "the last reason")}.
         */
        public Builder attempts(String node, int attempts) {
            draft.attempts(draft.locality(node), attempts);
            return this;
        }

        /** Adds a tuple that a node holds at the start and after each restart. */
        public Builder tuple(String node, Object... fields) {
            TupleValue tupleValue = Fields.tupleValue(fields);
            draft.limits().weigh(tupleValue);
            draft.tuple(draft.locality(node), tupleValue);
            return this;
        }

        /** Gives a node an attribute to start and restart with, which the predicates of other nodes can ask about. */
        public Builder attribute(String node, String name, Object value) {
            return attribute(node, name, value, false);
        }

        /** As {@link #attribute}, for one that only the node's own processes see. */
        public Builder privateAttribute(String node, String name, Object value) {
            return attribute(node, name, value, true);
        }

        private Builder attribute(String node, String name, Object value, boolean isPrivate) {
            Object checked = Fields.value(value, 0, 0);
            draft.limits().weighValue(checked);
            draft.attribute(draft.locality(node), PredicateReader.attributeName(name), checked, isPrivate);
            return this;
        }

        /** Gives a logical name a meaning at a node, for {@link Space#at(String)}. */
        public Builder bind(String node, String name, String target) {
            draft.bind(draft.locality(node), name, draft.locality(target));
            return this;
        }

        /** Adds a process that a node runs at the start and after each restart. */
        public Builder run(String node, Agent agent) {
            draft.run(draft.locality(node), new LocalAgent("a Java agent", requireNonNull(agent, "agent")));
            return this;
        }

        /**
         * As {@link #run}, but the agent is also started again when it throws an exception, which is logged and is no error of
         * the run. It waits 100 ms at first and twice as long each time, up to a minute; a run of ten seconds resets that.
         * An {@link Error}, such as a failed assertion, still ends it.
         */
        public Builder runWithRestarts(String node, Agent agent) {
            draft.run(draft.locality(node), new LocalAgent("a Java agent", requireNonNull(agent, "agent"), true, 0));
            return this;
        }

        /** Registers an agent, so that {@link Space#eval(String, Object...)} can start it at any node. */
        public Builder agent(String name, Agent agent) {
            if (library.procs().contains(name)) {
                throw new IllegalArgumentException("the net has a proc called '" + name + "' already");
            }
            draft.agent(name, requireNonNull(agent, "agent"));
            return this;
        }

        /**
         * Sets a bound of the net.
         *
         * @param name {@code tuple-bytes}, {@code nesting}, {@code source-bytes}, {@code call-depth}, {@code
         *     processes}, {@code tuples}, {@code bytes-in-flight}, {@code watch-bytes}, {@code keys} or {@code key-seconds}
         */
        public Builder limit(String name, int value) {
            draft.limits(draft.limits().with(name, value));
            return this;
        }

        /** {@return the net so far} */
        public Net build() {
            return new Net(draft.finish(library));
        }
    }
}
