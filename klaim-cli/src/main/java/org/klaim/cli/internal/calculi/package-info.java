/** The workbench's commands: check on a file of claims, step, graph and encode. */
@NullMarked
package org.klaim.cli.internal.calculi;

import org.jspecify.annotations.NullMarked;
