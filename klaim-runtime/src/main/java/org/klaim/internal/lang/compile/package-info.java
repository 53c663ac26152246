/** From syntax trees to compiled expressions and instructions. Names and arities are checked here, before anything runs. */
@NullMarked
package org.klaim.internal.lang.compile;

import org.jspecify.annotations.NullMarked;
