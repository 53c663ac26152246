/**
 * HOBS, in which processes broadcast processes, and the lazy lambda calculus that it embeds. Numbers refer to Ostrovský,
 * Prasad and Taha, "Towards a Primitive Higher Order Calculus of Broadcasting Systems".
 */
@NullMarked
package org.klaim.calculi.internal.hobs;

import org.jspecify.annotations.NullMarked;
