/** Names, binders, substitution and canonical forms, for the terms of any calculus. */
@NullMarked
package org.klaim.calculi.internal.term;

import org.jspecify.annotations.NullMarked;
