/** HOcore, in which messages carry processes and there is nothing else. */
@NullMarked
package org.klaim.calculi.internal.hocore;

import org.jspecify.annotations.NullMarked;
