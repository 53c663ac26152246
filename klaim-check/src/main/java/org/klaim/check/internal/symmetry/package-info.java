/** Symmetry reduction: one state stands for all the permutations of a symmetric family, once it is certain that the net cannot tell the members apart. */
@NullMarked
package org.klaim.check.internal.symmetry;

import org.jspecify.annotations.NullMarked;
