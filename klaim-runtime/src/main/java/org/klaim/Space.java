package org.klaim;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * The tuple space of one locality, as reached from the node that acts.
 *
 * <p>Every action is one atomic step and takes effect exactly once. It first waits for <em>reach</em>: the target must
 * be up, on this side of any partition, and the acting locality itself, linked to it, or private.
 *
 * <p>Where a method takes fields, it also takes a single {@link Tuple}, {@link Template}, record or {@link RecordTemplate} in
 * their place. A field that
 * is no value, or a tuple past the net's limits, is refused with an {@link IllegalArgumentException}. Once the host has
 * closed, pending and later calls fail with an {@link IllegalStateException}.
 *
 * <p>Thread-safe: a waiting call holds up no other. An interrupted take loses nothing. An interrupted {@code out} or
 * {@code eval} at another node may still take effect, at most once. Blocking calls are refused on an event-loop thread;
 * use {@link #async} there. Not for users to implement: it may gain methods.
 */
public interface Space {
    /** Adds a tuple, and returns once it is there. Waits while the node is full. */
    void out(Object... fields) throws InterruptedException;

    /** Adds all the tuples in one step, or none. Waits until the node has room for all. */
    default void outAll(List<Tuple> tuples) throws InterruptedException {
        throw new UnsupportedOperationException("outAll");
    }

    /** Removes and returns the oldest matching tuple, waiting for one if need be. */
    Tuple in(Object... template) throws InterruptedException;

    /** Returns the oldest matching tuple, waiting for one if need be. */
    Tuple read(Object... template) throws InterruptedException;

    /** Removes and returns the oldest matching tuple, if there is one. */
    Optional<Tuple> inp(Object... template) throws InterruptedException;

    /** Returns the oldest matching tuple, if there is one. */
    Optional<Tuple> readp(Object... template) throws InterruptedException;

    /** Removes and returns every matching tuple, oldest first. */
    List<Tuple> inAll(Object... template) throws InterruptedException;

    /** Returns every matching tuple, oldest first. */
    List<Tuple> readAll(Object... template) throws InterruptedException;

    /** As {@link #in(Object...)}, for a record. A match that cannot be read as one stays, and is an {@link IllegalArgumentException}. */
    default <R extends Record> R in(RecordTemplate<R> template) throws InterruptedException {
        return in(Template.of(template)).as(template.type());
    }

    /** As {@link #read(Object...)}, for a record. */
    default <R extends Record> R read(RecordTemplate<R> template) throws InterruptedException {
        return read(Template.of(template)).as(template.type());
    }

    /** As {@link #inp(Object...)}, for a record. */
    default <R extends Record> Optional<R> inp(RecordTemplate<R> template) throws InterruptedException {
        return inp(Template.of(template)).map(tuple -> tuple.as(template.type()));
    }

    /** As {@link #readp(Object...)}, for a record. */
    default <R extends Record> Optional<R> readp(RecordTemplate<R> template) throws InterruptedException {
        return readp(Template.of(template)).map(tuple -> tuple.as(template.type()));
    }

    /** As {@link #inAll(Object...)}, for records. */
    default <R extends Record> List<R> inAll(RecordTemplate<R> template) throws InterruptedException {
        return inAll(Template.of(template)).stream()
                .map(tuple -> tuple.as(template.type()))
                .toList();
    }

    /** As {@link #readAll(Object...)}, for records. */
    default <R extends Record> List<R> readAll(RecordTemplate<R> template) throws InterruptedException {
        return readAll(Template.of(template)).stream()
                .map(tuple -> tuple.as(template.type()))
                .toList();
    }

    /** Takes a tuple as {@link #in(Object...)} does, but on a lease: it comes back unless the claim is committed in time. */
    Claim claim(Duration lease, Object... template) throws InterruptedException;

    /** Adds a tuple that stays until the hold is closed, or goes within the lease once its holder is dead or cut off. */
    default Hold hold(Duration lease, Object... fields) throws InterruptedException {
        throw new UnsupportedOperationException("hold");
    }

    /** As {@link #hold}, but only if no tuple matches {@code rival}. The test and the hold are one step. */
    default Optional<Hold> holdIfAbsent(Template rival, Duration lease, Object... fields) throws InterruptedException {
        throw new UnsupportedOperationException("holdIfAbsent");
    }

    /** As {@link #holdIfAbsent}, but waits until no tuple matches. Those who wait for one template are served oldest first. */
    default Hold holdWhenAbsent(Template rival, Duration lease, Object... fields) throws InterruptedException {
        throw new UnsupportedOperationException("holdWhenAbsent");
    }

    /**
     * {@return the matches that are there, oldest first, and then each change to them, in order and without gaps}
     *
     * <p>Each subscriber gets a watch of its own, which never completes. It fails with an {@link IllegalStateException} if
     * the node restarts or the subscriber falls too far behind; subscribe again to start afresh. Subscribers are called as
     * the callbacks of {@link #async} are, and must not block.
     */
    default Flow.Publisher<TupleEvent> watch(Object... template) {
        throw new UnsupportedOperationException("watch");
    }

    /** Waits for the first branch that can go. Exactly one takes effect, and the others take nothing. Not for the space of a client. */
    default Selection select(Branch... branches) throws InterruptedException {
        throw new UnsupportedOperationException("select");
    }

    /** Sends a message to every other node that is up, in reach, and satisfies the predicate. It returns once the message has its
     * place in the one order of all sends. A node where nobody waits for it misses it.
     *
     * <p>This and the next four methods are about the acting node itself, and refused by the space of another. */
    default void send(Where to, Object... fields) throws InterruptedException {
        throw new UnsupportedOperationException("send");
    }

    /** Waits for a message that matches the template, from a node that satisfies the predicate. An agent that loops on it misses
     * nothing: until its next call, messages wait for it, and in the end so do their senders. */
    default Tuple receive(Where from, Object... template) throws InterruptedException {
        throw new UnsupportedOperationException("receive");
    }

    /** Waits until the node's own attributes satisfy the condition. */
    default void await(Where condition) throws InterruptedException {
        throw new UnsupportedOperationException("await");
    }

    /** Gives attributes of the node new values, in one step. One that was not declared is public. */
    default void set(Map<String, ?> attributes) throws InterruptedException {
        throw new UnsupportedOperationException("set");
    }

    /** Returns the attributes of the node, private ones too, in the order of their names. */
    default Map<String, Object> attributes() throws InterruptedException {
        throw new UnsupportedOperationException("attributes");
    }

    /** Starts a registered Java agent, or a proc of the net's {@code .klaim} file, at this locality. */
    void eval(String name, Object... arguments) throws InterruptedException;

    /** Starts a process at this locality. */
    void eval(Proc process) throws InterruptedException;

    /**
     * {@return the space of another locality, as reached from the same acting node}
     *
     * @param name a node, {@code "self"}, or a logical name that is bound at the acting node
     * @throws IllegalArgumentException if the name is unknown, suggesting the nearest
     */
    Space at(String name);

    /** {@return the space of another locality, as reached from the same acting node} */
    Space at(Locality locality);

    /** {@return this space, where the tuples of each {@code out} go by themselves this long after it} */
    default Space expiring(Duration timeToLive) {
        throw new UnsupportedOperationException("expiring");
    }

    /** {@return this space, where the tuples of each {@code out} stay out of sight for this long} */
    default Space delayed(Duration delay) {
        throw new UnsupportedOperationException("delayed");
    }

    /**
     * {@return this space, for one {@code out}, take, claim or {@code eval} under an idempotency key}
     *
     * <p>For as long as the node remembers the key, the same action from any caller gets the first answer and has no second
     * effect. Another action under the key is refused with an {@link IllegalArgumentException}.
     */
    default Space idempotent(String key) {
        throw new UnsupportedOperationException("idempotent");
    }

    /** {@return these actions with a time limit for each} */
    Timed within(Duration timeout);

    /** {@return these actions without blocking} */
    Async async();

    /**
     * The actions of a {@link Space} with a time limit. A take that times out has taken nothing. An {@code out} or
     * {@code eval} that times out on its way to another node may still take effect, at most once, and before the
     * caller's next action there.
     */
    interface Timed {
        /** As {@link Space#in(Object...)}; empty when the time is up. */
        Optional<Tuple> in(Object... template) throws InterruptedException;

        /** As {@link Space#read(Object...)}; empty when the time is up. */
        Optional<Tuple> read(Object... template) throws InterruptedException;

        /** As {@link Space#claim}; empty when the time is up. */
        Optional<Claim> claim(Duration lease, Object... template) throws InterruptedException;

        /** As {@link Space#out}. */
        void out(Object... fields) throws InterruptedException, TimeoutException;

        /** As {@link Space#outAll}. */
        default void outAll(List<Tuple> tuples) throws InterruptedException, TimeoutException {
            throw new UnsupportedOperationException("outAll");
        }

        /** As {@link Space#hold}. */
        default Hold hold(Duration lease, Object... fields) throws InterruptedException, TimeoutException {
            throw new UnsupportedOperationException("hold");
        }

        /** As {@link Space#holdWhenAbsent}; empty when the time is up. */
        default Optional<Hold> holdWhenAbsent(Template rival, Duration lease, Object... fields)
                throws InterruptedException {
            throw new UnsupportedOperationException("holdWhenAbsent");
        }

        /** As {@link Space#inp(Object...)}. */
        Optional<Tuple> inp(Object... template) throws InterruptedException, TimeoutException;

        /** As {@link Space#readp(Object...)}. */
        Optional<Tuple> readp(Object... template) throws InterruptedException, TimeoutException;

        /** As {@link Space#inAll(Object...)}. */
        List<Tuple> inAll(Object... template) throws InterruptedException, TimeoutException;

        /** As {@link Space#readAll(Object...)}. */
        List<Tuple> readAll(Object... template) throws InterruptedException, TimeoutException;

        /** As {@link Space#select}; empty when the time is up. */
        default Optional<Selection> select(Branch... branches) throws InterruptedException {
            throw new UnsupportedOperationException("select");
        }

        /** As {@link Space#send}. */
        default void send(Where to, Object... fields) throws InterruptedException, TimeoutException {
            throw new UnsupportedOperationException("send");
        }

        /** As {@link Space#receive}; empty when the time is up. */
        default Optional<Tuple> receive(Where from, Object... template) throws InterruptedException {
            throw new UnsupportedOperationException("receive");
        }

        /** As {@link Space#await}; false when the time is up. */
        default boolean await(Where condition) throws InterruptedException {
            throw new UnsupportedOperationException("await");
        }

        /** As {@link Space#eval(String, Object...)}. */
        void eval(String name, Object... arguments) throws InterruptedException, TimeoutException;

        /** As {@link Space#eval(Proc)}. */
        void eval(Proc process) throws InterruptedException, TimeoutException;
    }

    /**
     * The actions of a {@link Space} as futures, for any thread.
     *
     * <p>Completing a future from outside, as {@code cancel} and {@code orTimeout} do, withdraws its request and loses
     * no tuple. That holds for the future that a method returns, not for those derived from it. One caller's {@code
     * out}s to one locality take effect in order. Futures complete on an event loop, so callbacks must not block.
     */
    interface Async {
        /** As {@link Space#out}. */
        CompletableFuture<@Nullable Void> out(Object... fields);

        /** As {@link Space#outAll}. */
        default CompletableFuture<@Nullable Void> outAll(List<Tuple> tuples) {
            throw new UnsupportedOperationException("outAll");
        }

        /** As {@link Space#in(Object...)}. */
        CompletableFuture<Tuple> in(Object... template);

        /** As {@link Space#read(Object...)}. */
        CompletableFuture<Tuple> read(Object... template);

        /** As {@link Space#inp(Object...)}. */
        CompletableFuture<Optional<Tuple>> inp(Object... template);

        /** As {@link Space#readp(Object...)}. */
        CompletableFuture<Optional<Tuple>> readp(Object... template);

        /** As {@link Space#inAll(Object...)}. */
        CompletableFuture<List<Tuple>> inAll(Object... template);

        /** As {@link Space#readAll(Object...)}. */
        CompletableFuture<List<Tuple>> readAll(Object... template);

        /** As {@link Space#claim}. */
        CompletableFuture<Claim> claim(Duration lease, Object... template);

        /** As {@link Space#select}. */
        default CompletableFuture<Selection> select(Branch... branches) {
            throw new UnsupportedOperationException("select");
        }

        /** As {@link Space#send}. One caller's sends keep their order. */
        default CompletableFuture<@Nullable Void> send(Where to, Object... fields) {
            throw new UnsupportedOperationException("send");
        }

        /** As {@link Space#receive}. An agent that receives again in the callback misses nothing. */
        default CompletableFuture<Tuple> receive(Where from, Object... template) {
            throw new UnsupportedOperationException("receive");
        }

        /** As {@link Space#await}. */
        default CompletableFuture<@Nullable Void> await(Where condition) {
            throw new UnsupportedOperationException("await");
        }

        /** As {@link Space#set}. */
        default CompletableFuture<@Nullable Void> set(Map<String, ?> attributes) {
            throw new UnsupportedOperationException("set");
        }

        /** As {@link Space#eval(String, Object...)}. */
        CompletableFuture<@Nullable Void> eval(String name, Object... arguments);

        /** As {@link Space#eval(Proc)}. */
        CompletableFuture<@Nullable Void> eval(Proc process);
    }
}
