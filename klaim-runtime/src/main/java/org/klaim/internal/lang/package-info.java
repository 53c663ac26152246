/**
 * The {@code .klaim} language. {@link NetLoader} turns files into a net, and {@link SnippetReader} reads the tuples, templates,
 * code and faults that arrive while it runs.
 */
@NullMarked
package org.klaim.internal.lang;

import org.jspecify.annotations.NullMarked;
