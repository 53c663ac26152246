/** The evaluation of a net's properties in the checker's states. */
@NullMarked
package org.klaim.check.internal.properties;

import org.jspecify.annotations.NullMarked;
