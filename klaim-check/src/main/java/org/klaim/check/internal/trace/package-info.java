/** Single runs of a net as the checker finds them: rebuilt from a search, shortened, and told as stories. */
@NullMarked
package org.klaim.check.internal.trace;

import org.jspecify.annotations.NullMarked;
