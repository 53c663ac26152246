/** The gateway's end of the binary connection that {@code klaim-client} opens. */
@NullMarked
package org.klaim.net.internal.http.client;

import org.jspecify.annotations.NullMarked;
