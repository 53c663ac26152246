/**
 * AbC, in which components send to whoever satisfies a predicate, and the broadcast pi-calculus that it encodes. Numbers
 * refer to the journal paper on AbC's behavioural theory.
 */
@NullMarked
package org.klaim.calculi.internal.abc;

import org.jspecify.annotations.NullMarked;
