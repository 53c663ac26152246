/** The HTTP routes that stream a node's tuples: watches and dumps. */
@NullMarked
package org.klaim.net.internal.http.cursors;

import org.jspecify.annotations.NullMarked;
