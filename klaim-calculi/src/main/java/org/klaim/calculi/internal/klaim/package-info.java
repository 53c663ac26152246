/** The KLAIM calculi and the asynchronous pi-calculus, with the encodings between them. */
@NullMarked
package org.klaim.calculi.internal.klaim;

import org.jspecify.annotations.NullMarked;
