/** Saved failures, and their versioned JSON file format. */
@NullMarked
package org.klaim.internal.story.saved;

import org.jspecify.annotations.NullMarked;
