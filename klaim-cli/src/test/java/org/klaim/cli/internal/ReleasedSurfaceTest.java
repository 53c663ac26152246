package org.klaim.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.klaim.net.Host;

/**
 * Holds today's public Java members, flags and routes to those of every release. Each file in {@code surface} lists a
 * release's; for a new release, copy {@code target/surface.txt} there.
 */
class ReleasedSurfaceTest {
    private static final List<Class<?>> PUBLIC_TYPES = ArchitectureTest.publicTypes().stream()
            .<Class<?>>map(JavaClass::reflect)
            .toList();

    private static final Pattern COMMAND = Pattern.compile("(?m)^  ([a-z]+)  ");
    private static final Pattern FLAG = Pattern.compile("(?m)^ {2,6}(?:-\\w, )?(--[a-z-]+)");

    static Stream<Path> releases() throws IOException {
        try (Stream<Path> files = Files.list(Path.of("src/test/resources/surface"))) {
            return files.sorted().toList().stream();
        }
    }

    @ParameterizedTest
    @MethodSource("releases")
    void allThatWasReleasedIsStillThere(Path release) throws IOException {
        assertThat(Files.readAllLines(release)).isNotEmpty().isSubsetOf(surface());
    }

    @ParameterizedTest
    @MethodSource("releases")
    void aUsersImplementationOfAReleasedInterfaceStillCompiles(Path release) throws IOException {
        List<String> released = Files.readAllLines(release);
        assertThat(PUBLIC_TYPES.stream()
                        .filter(type -> type.isInterface() && !type.isSealed())
                        .filter(type -> released.stream().anyMatch(line -> line.startsWith(prefix(type))))
                        .flatMap(type -> Arrays.stream(type.getMethods()))
                        .filter(method ->
                                Modifier.isAbstract(method.getModifiers()) && method.getDefaultValue() == null)
                        .filter(method -> method.getDeclaringClass().getName().startsWith("org.klaim."))
                        .map(method -> line(method.getDeclaringClass(), method)))
                .isSubsetOf(released);
    }

    @Test
    void writesTodaysSurfaceForTheNextRelease() throws IOException {
        Path written = Files.write(Path.of("target/surface.txt"), surface());
        assertThat(Files.readAllLines(written)).contains("flag run --encoding", "route GET /healthz");
    }

    private static Set<String> surface() throws IOException {
        Set<String> lines = new TreeSet<>();
        for (Class<?> type : PUBLIC_TYPES) {
            Stream.<Member[]>of(type.getDeclaredConstructors(), type.getDeclaredMethods(), type.getDeclaredFields())
                    .flatMap(Arrays::stream)
                    .filter(member -> Modifier.isPublic(member.getModifiers()))
                    .forEach(member -> lines.add(line(type, member)));
        }
        for (Matcher command = COMMAND.matcher(Invocation.klaim("--help").out()); command.find(); ) {
            String name = command.group(1);
            FLAG.matcher(Invocation.klaim(name, "--help").out())
                    .results()
                    .forEach(flag -> lines.add("flag " + name + " " + flag.group(1)));
        }
        JsonObject paths = openApi().getJsonObject("paths");
        for (String path : paths.fieldNames()) {
            paths.getJsonObject(path).fieldNames().stream()
                    .filter(key -> key.matches("get|head|put|post|patch|delete"))
                    .forEach(method -> lines.add("route " + method.toUpperCase(Locale.ROOT) + " " + path));
        }
        return lines;
    }

    /** The gateway's own tests hold its routes to this document. */
    private static JsonObject openApi() throws IOException {
        try (InputStream in = Host.class.getResourceAsStream("internal/http/openapi.json")) {
            return new JsonObject(new String(in.readAllBytes(), StandardCharsets.UTF_8));
        }
    }

    /** A member as {@code javap} prints it, less the modifiers that callers do not depend on. */
    private static String line(Class<?> type, Member member) {
        String text = switch (member) {
            case Method method -> method.toGenericString();
            case Constructor<?> constructor -> constructor.toGenericString();
            case Field field -> field.toGenericString();
            default -> throw new AssertionError(member);
        };
        return prefix(type)
                + text.replaceAll("\\b(public|abstract|default|final|synchronized|transient) ", "")
                        .replace(" " + type.getName() + "." + member.getName(), " " + member.getName())
                        .replaceAll(",(?! )", ", ");
    }

    private static String prefix(Class<?> type) {
        return "java " + type.getName() + ": ";
    }
}
