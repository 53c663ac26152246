/** The HTTP routes that show the state of the net and change nothing. */
@NullMarked
package org.klaim.net.internal.http.views;

import org.jspecify.annotations.NullMarked;
