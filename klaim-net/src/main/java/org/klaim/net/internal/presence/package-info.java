/** The Hazelcast member that tells Vert.x's cluster manager which hosts are there. */
@NullMarked
package org.klaim.net.internal.presence;

import org.jspecify.annotations.NullMarked;
