/** Who an HTTP client is, and what its token allows. */
@NullMarked
package org.klaim.net.internal.http.access;

import org.jspecify.annotations.NullMarked;
