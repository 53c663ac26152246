/** The list of calculi that the workbench knows. */
@NullMarked
package org.klaim.calculi.internal;

import org.jspecify.annotations.NullMarked;
