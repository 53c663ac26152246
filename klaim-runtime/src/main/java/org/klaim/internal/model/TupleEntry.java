package org.klaim.internal.model;

import org.klaim.internal.value.TupleValue;

/** A tuple to be added, with its delay, time to live and failed claims. */
public record TupleEntry(TupleValue tupleValue, TupleTerms terms) {}
