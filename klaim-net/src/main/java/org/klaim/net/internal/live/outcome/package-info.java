/** Tells when a live run has come to rest, and reports on it. */
@NullMarked
package org.klaim.net.internal.live.outcome;

import org.jspecify.annotations.NullMarked;
