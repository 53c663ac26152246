/** A host's data directory: a locked, versioned SQLite database. */
@NullMarked
package org.klaim.net.internal.storage;

import org.jspecify.annotations.NullMarked;
