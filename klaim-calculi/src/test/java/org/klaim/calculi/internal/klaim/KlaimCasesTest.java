package org.klaim.calculi.internal.klaim;

import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.klaim.calculi.internal.testing.Claims;

/** The laws and counterexamples of the two papers. */
class KlaimCasesTest {
    @TestFactory
    Stream<DynamicTest> everyClaimHoldsAndItsNegationFails() {
        return Claims.casesOf("klaim");
    }
}
