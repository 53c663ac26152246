/** How a client sends its calls to a gateway, and sends them again to another when that one fails. */
@NullMarked
package org.klaim.client.internal;

import org.jspecify.annotations.NullMarked;
