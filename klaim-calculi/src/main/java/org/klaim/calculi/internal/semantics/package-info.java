/** What a calculus provides, the states that its terms reach, and answers with their evidence. */
@NullMarked
package org.klaim.calculi.internal.semantics;

import org.jspecify.annotations.NullMarked;
