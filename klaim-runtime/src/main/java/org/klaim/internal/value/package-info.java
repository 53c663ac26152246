/**
 * Immutable values, tuples and templates, as every engine sees them.
 *
 * <p>A value is a {@code Boolean}, {@code Long}, finite {@code Double} other than -0.0, {@code String}, {@link Bytes},
 * {@link Loc}, {@link Code}, a {@link MapValue}, or an unmodifiable {@code List} of values.
 */
@NullMarked
package org.klaim.internal.value;

import org.jspecify.annotations.NullMarked;
