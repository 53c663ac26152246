/** What all HTTP routes share: the node in a path, JSON answers and errors. */
@NullMarked
package org.klaim.net.internal.http.exchange;

import org.jspecify.annotations.NullMarked;
