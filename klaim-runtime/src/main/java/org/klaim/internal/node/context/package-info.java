/** What all parts of one node share: its identity, its view of the fabric, its timers and its journal. */
@NullMarked
package org.klaim.internal.node.context;

import org.jspecify.annotations.NullMarked;
