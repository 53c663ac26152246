/** The checker's operational semantics: which moves a state allows, and what each leads to. */
@NullMarked
package org.klaim.check.internal.moves;

import org.jspecify.annotations.NullMarked;
