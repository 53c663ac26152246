/** The tuples that a node stores, in or out of sight, and the leases on them. */
@NullMarked
package org.klaim.internal.node.tuples;

import org.jspecify.annotations.NullMarked;
