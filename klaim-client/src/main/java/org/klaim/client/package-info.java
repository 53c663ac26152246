/** The tuple spaces of a running net, for programs outside its cluster. Start at {@link org.klaim.client.Client}. */
@NullMarked
package org.klaim.client;

import org.jspecify.annotations.NullMarked;
