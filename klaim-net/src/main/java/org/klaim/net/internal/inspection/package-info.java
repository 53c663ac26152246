/** Inspection of a running net for the dashboard: the status, tuples and events of one host, and of all hosts together. */
@NullMarked
package org.klaim.net.internal.inspection;

import org.jspecify.annotations.NullMarked;
