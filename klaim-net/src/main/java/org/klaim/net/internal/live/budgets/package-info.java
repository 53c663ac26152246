/** Where and when a live run spends its fault budgets. */
@NullMarked
package org.klaim.net.internal.live.budgets;

import org.jspecify.annotations.NullMarked;
