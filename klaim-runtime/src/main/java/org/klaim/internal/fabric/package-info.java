/** What lies between the nodes: links, partitions, delay and loss, which node is up on which host, and the order of sends. */
@NullMarked
package org.klaim.internal.fabric;

import org.jspecify.annotations.NullMarked;
