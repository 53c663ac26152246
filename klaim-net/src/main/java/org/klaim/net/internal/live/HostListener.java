package org.klaim.net.internal.live;

import org.klaim.internal.fabric.FabricChange;
import org.klaim.internal.node.NodeObserver;

/** Hears what happens on one host, from many threads at once. No method may block. */
public interface HostListener extends NodeObserver {
    /** The fabric has changed: a fault has struck, a link has come or gone, or a host has. */
    default void changed(FabricChange change) {}
}
