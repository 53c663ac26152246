/** The shapes of nets: generated graphs, and maps read from GraphML, GML, DOT, tables and other formats. */
@NullMarked
package org.klaim.internal.topology;

import org.jspecify.annotations.NullMarked;
