package org.klaim.net.internal.live;

import java.util.function.Predicate;
import org.klaim.internal.value.Loc;

/**
 * How an {@link LiveEngine} runs its nodes.
 *
 * @param acceptsCode whether code from other nodes may come to a node
 */
public record EngineSettings(long seed, Predicate<Loc> acceptsCode) {}
