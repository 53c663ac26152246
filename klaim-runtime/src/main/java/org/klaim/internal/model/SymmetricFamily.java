package org.klaim.internal.model;

import java.util.List;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.value.Loc;

/** A family of nodes whose members are declared to be interchangeable. */
public record SymmetricFamily(String name, SourcePosition place, List<Loc> members) {}
