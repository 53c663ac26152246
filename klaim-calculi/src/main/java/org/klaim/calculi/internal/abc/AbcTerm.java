package org.klaim.calculi.internal.abc;

import org.klaim.calculi.internal.term.CalculusTerm;

/** A piece of AbC's syntax: a system, a process, a predicate or an expression. */
sealed interface AbcTerm extends CalculusTerm permits AbcSystem, AbcProcess, AbcPredicate, AbcExpression {}
