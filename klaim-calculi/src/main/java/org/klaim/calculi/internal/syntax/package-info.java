/** Reading and printing terms: declarations, scopes, defs and encodings. */
@NullMarked
package org.klaim.calculi.internal.syntax;

import org.jspecify.annotations.NullMarked;
