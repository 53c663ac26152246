/**
 * The ambient calculi: Mobile Ambients, M3 with its mobility types, and M3 with dynamic rights. They share their terms
 * and reduction rules, and differ in their grammars, their types and the contexts that compare their terms.
 */
@NullMarked
package org.klaim.calculi.internal.ambients;

import org.jspecify.annotations.NullMarked;
