package org.klaim.cli.internal;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaCodeUnit;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.domain.JavaType;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.klaim.Net;
import org.klaim.calculi.internal.Calculi;
import org.klaim.check.CheckResult;
import org.klaim.client.Client;
import org.klaim.net.Host;

/** The structure that docs/architecture.md describes. It lives in this module, which sees all the others. */
class ArchitectureTest {
    /** The jar or directory of each module. Asking for the package instead would search every library too. */
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .importUrls(Stream.of(Net.class, Client.class, Host.class, CheckResult.class, Calculi.class, Main.class)
                    .map(type -> type.getProtectionDomain().getCodeSource().getLocation())
                    .toList());

    private static final String[] RUNTIME = {"org.klaim", "org.klaim.internal..", "org.klaim.sim..", "org.klaim.junit.."
    };
    private static final Set<String> PUBLIC_PACKAGES = Set.of(
            "org.klaim", "org.klaim.sim", "org.klaim.junit", "org.klaim.net", "org.klaim.client", "org.klaim.check");

    /** What a node is made of. */
    private static final String[] STATE_MACHINE = {
        "org.klaim.internal.node..",
        "org.klaim.internal.transport..",
        "org.klaim.internal.space..",
        "org.klaim.internal.replica.."
    };

    private static final String CLOCK_THREAD_OR_CHANCE = String.join(
            "|",
            "java\\.lang\\.System\\.(nanoTime|currentTimeMillis|identityHashCode)\\(.*",
            "java\\.time\\.(\\w+\\.now\\(|Clock\\.|InstantSource\\.).*",
            "java\\.lang\\.(Thread\\b|(Strict)?Math\\.random).*",
            "java\\.util\\.concurrent\\.(\\w*Executor\\w*|ForkJoinPool|ThreadLocalRandom|locks\\.LockSupport)\\..*",
            "java\\.util\\.((Splittable)?Random\\.<init>\\(\\)|UUID\\.randomUUID.*|Timer\\..*)",
            "java\\.util\\.Collections\\.shuffle\\(java\\.util\\.List\\)",
            "java\\.(security\\.SecureRandom|net|nio\\.(file|channels))\\..*");

    @Test
    void modulesDependOneWay() {
        layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .withOptionalLayers(true)
                .ensureAllClassesAreContainedInArchitecture()
                .layer("cli")
                .definedBy("org.klaim.cli..")
                .layer("net")
                .definedBy("org.klaim.net..")
                .layer("client")
                .definedBy("org.klaim.client..")
                .layer("calculi")
                .definedBy("org.klaim.calculi..")
                .layer("check")
                .definedBy("org.klaim.check..")
                .layer("runtime")
                .definedBy(RUNTIME)
                .whereLayer("cli")
                .mayNotBeAccessedByAnyLayer()
                .whereLayer("net")
                .mayOnlyBeAccessedByLayers("cli")
                .whereLayer("client")
                .mayOnlyBeAccessedByLayers("cli")
                .whereLayer("calculi")
                .mayOnlyBeAccessedByLayers("cli")
                .whereLayer("check")
                .mayOnlyBeAccessedByLayers("cli", "calculi")
                .check(CLASSES);
    }

    /** The types that users can see. */
    static List<JavaClass> publicTypes() {
        return CLASSES.stream()
                .filter(type -> isVisible(type) && !isInternal(type))
                .toList();
    }

    @Test
    void noTwoClassesShareASimpleName() {
        assertThat(CLASSES.stream()
                        .filter(JavaClass::isTopLevelClass)
                        .map(JavaClass::getSimpleName)
                        .filter(name -> !name.equals("package-info")))
                .doesNotHaveDuplicates();
    }

    @Test
    void packagesHaveNoCycles() {
        slices().matching("org.(**)").should().beFreeOfCycles().check(CLASSES);
    }

    @Test
    void theRuntimeTheCheckerAndTheClientNeedNoNetworkLibrary() {
        noClasses()
                .that()
                .resideInAnyPackage(RUNTIME)
                .or()
                .resideInAnyPackage("org.klaim.check..", "org.klaim.client..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("io.vertx..", "io.netty..", "com.hazelcast..")
                .check(CLASSES);
    }

    /** Their internals change with any release, and an application may bring another release than ours. */
    @Test
    void noInternalsOfVertxOrHazelcastAreUsed() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .haveNameMatching("(io\\.vertx|io\\.netty|com\\.hazelcast)(\\.\\w+)*\\.(impl|internal)\\..*")
                .check(CLASSES);
    }

    @Test
    void onlyOnePackageEachKnowsHazelcastMicroRaftAndSqlite() {
        Map.of("com.hazelcast..", "presence", "io.microraft..", "raft", "org.sqlite..", "storage")
                .forEach((library, user) -> noClasses()
                        .that()
                        .resideOutsideOfPackage("org.klaim.net.internal." + user)
                        .should()
                        .dependOnClassesThat()
                        .resideInAPackage(library)
                        .check(CLASSES));
    }

    @Test
    void publicTypesAreInThePublicPackagesOrInternal() {
        assertThat(CLASSES.stream().filter(type -> isVisible(type) && !isInternal(type)))
                .allMatch(type -> PUBLIC_PACKAGES.contains(type.getPackageName()));
    }

    @Test
    void noInternalTypeShowsInAPublicSignature() {
        List<String> leaks = new ArrayList<>();
        for (JavaClass type : CLASSES) {
            if (isVisible(type) && !isInternal(type)) {
                Stream.concat(type.getSuperclass().stream(), type.getInterfaces().stream())
                        .filter(ArchitectureTest::involvesInternal)
                        .forEach(parent -> leaks.add(type.getName() + " extends " + parent.getName()));
                type.getMembers().stream()
                        .filter(member -> isVisible(member.getModifiers()) && showsInternal(member))
                        .forEach(member -> leaks.add(member.getFullName()));
            }
        }
        assertThat(leaks).isEmpty();
    }

    @Test
    void nothingIsDeserializedOrLoadedByName() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .haveNameMatching("java\\.io\\.ObjectInput(Stream)?|java\\.beans\\.XMLDecoder")
                .orShould()
                .accessTargetWhere(describe(
                        "a class is loaded by name",
                        access -> targets(access, "java\\.lang\\.(Class\\.forName|ClassLoader\\.loadClass)\\(.*")))
                .check(CLASSES);
    }

    @Test
    void aNodeHasNoClockThreadOrUnseededChance() {
        noClasses()
                .that()
                .resideInAnyPackage(STATE_MACHINE)
                .should()
                .accessTargetWhere(describe(
                        "it is a clock, a thread, chance or I/O", access -> targets(access, CLOCK_THREAD_OR_CHANCE)))
                .allowEmptyShould(true)
                .check(CLASSES);
    }

    private static boolean targets(JavaAccess<?> access, String pattern) {
        return access.getTargetOwner().getName().startsWith("java.")
                && access.getTarget().getFullName().matches(pattern);
    }

    private static boolean isInternal(JavaClass type) {
        return type.getPackageName().matches("org\\.klaim(\\..+)?\\.internal(\\..+)?");
    }

    private static boolean involvesInternal(JavaType type) {
        return type.getAllInvolvedRawTypes().stream().anyMatch(ArchitectureTest::isInternal);
    }

    private static boolean showsInternal(JavaMember member) {
        return member.getAllInvolvedRawTypes().stream().anyMatch(ArchitectureTest::isInternal)
                || (member instanceof JavaCodeUnit code
                        && code.getExceptionTypes().stream().anyMatch(ArchitectureTest::isInternal));
    }

    private static boolean isVisible(JavaClass type) {
        return isVisible(type.getModifiers())
                && type.getEnclosingClass().map(ArchitectureTest::isVisible).orElse(true);
    }

    private static boolean isVisible(Set<JavaModifier> modifiers) {
        return modifiers.contains(JavaModifier.PUBLIC) || modifiers.contains(JavaModifier.PROTECTED);
    }
}
