/** The table of benchmarks. Start at {@code BenchmarkMain}. */
@NullMarked
package org.klaim.benchmarks.internal;

import org.jspecify.annotations.NullMarked;
