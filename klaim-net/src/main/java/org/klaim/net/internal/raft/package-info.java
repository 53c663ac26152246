/** One replicated log of opaque entries. It is the only package that knows MicroRaft; start at {@code RaftGroup}. */
@NullMarked
package org.klaim.net.internal.raft;

import org.jspecify.annotations.NullMarked;
