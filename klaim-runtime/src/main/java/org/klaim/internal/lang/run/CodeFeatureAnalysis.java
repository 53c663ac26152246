package org.klaim.internal.lang.run;

import java.util.EnumSet;
import java.util.Set;
import org.klaim.internal.model.CodeFeature;

/** Finds the {@link CodeFeature}s of compiled code, whether or not it ever runs. */
public final class CodeFeatureAnalysis {
    private CodeFeatureAnalysis() {}

    public static Set<CodeFeature> of(CompilationUnit unit) {
        Set<CodeFeature> features = EnumSet.noneOf(CodeFeature.class);
        for (CompiledBody body : unit.bodies()) {
            for (int pc = 0; pc < body.code.length; pc++) {
                if (!(body.code[pc] instanceof Instruction.Act act)) {
                    continue;
                }
                if (sendsOrSets(act.request())) {
                    features.add(CodeFeature.ATTRIBUTE_ACTIONS);
                } else if (act.request() instanceof LeaseActionBuilder.Claim && readsNumber(act, body, pc)) {
                    features.add(CodeFeature.ATTEMPT_NUMBERS);
                } else if (act.request() instanceof LeaseActionBuilder.Hold) {
                    features.add(CodeFeature.HOLDS);
                    if (readsNumber(act, body, pc)) {
                        features.add(CodeFeature.FENCING_NUMBERS);
                    }
                }
            }
        }
        return features;
    }

    private static boolean sendsOrSets(ActionBuilder request) {
        return switch (request) {
            case ActionBuilder.Select select -> select.branches().stream().anyMatch(CodeFeatureAnalysis::sendsOrSets);
            case ActionBuilder.Await await -> !await.updates().isEmpty();
            default -> request instanceof ActionBuilder.Send;
        };
    }

    /** A claim or a hold writes its number to its last slot. */
    private static boolean readsNumber(Instruction.Act act, CompiledBody body, int pc) {
        return body.liveAt(pc + 1).get(act.writes()[act.writes().length - 1]);
    }
}
