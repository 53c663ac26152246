package org.klaim.calculi.internal.ambients;

import java.util.List;
import java.util.Set;
import org.klaim.calculi.internal.claims.CalculusFileType;

/** The file types of the ambient calculi. */
public final class AmbientFileTypes {
    public static final List<CalculusFileType> FILE_TYPES = List.of(
            CalculusFileType.of("amb", MobileAmbientsCalculus::new),
            CalculusFileType.of("m3", M3Calculus::new, "env"),
            new CalculusFileType(
                    "m3r", Set.of("group", "type", "order"), (file, declarations) -> RightsCalculus.of(declarations)));

    private AmbientFileTypes() {}
}
