/** The checker's form of a net's state: a multiset of facts, such as tuples, processes and changed links. */
@NullMarked
package org.klaim.check.internal.state;

import org.jspecify.annotations.NullMarked;
