/** The format and the level of a host's log. */
@NullMarked
package org.klaim.cli.internal.logging;

import org.jspecify.annotations.NullMarked;
