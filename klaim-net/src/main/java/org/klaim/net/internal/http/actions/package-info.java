/** The HTTP routes that perform actions on tuple spaces, with JSON bodies. */
@NullMarked
package org.klaim.net.internal.http.actions;

import org.jspecify.annotations.NullMarked;
