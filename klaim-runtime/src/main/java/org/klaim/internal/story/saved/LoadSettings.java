package org.klaim.internal.story.saved;

import java.util.List;
import java.util.Map;
import org.klaim.internal.model.Limits;

/**
 * What the command line gave when a net was loaded.
 *
 * @param params the texts of {@code --param}
 * @param faults the texts of {@code --fault}
 * @param encoding the name after {@code --encoding}; empty if there was none
 */
public record LoadSettings(Map<String, String> params, List<String> faults, Limits limits, String encoding) {}
