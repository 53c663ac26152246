package org.klaim.net.internal.web;

import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Properties;

/** Reads the files that pages are made of from the class path, so that no page needs the network. */
public final class WebAssets {
    private WebAssets() {}

    /** A file of this package. */
    public static String shared(String name) {
        return beside(WebAssets.class, name);
    }

    /** A file in the package of a class. */
    public static String beside(Class<?> owner, String name) {
        return read(owner.getPackageName().replace('.', '/') + "/" + name);
    }

    /** The drawing library, from its WebJar, under the notice that its licence asks for. */
    public static String d3() {
        Properties artifact = new Properties();
        try {
            artifact.load(new StringReader(read("META-INF/maven/org.webjars.npm/d3/pom.properties")));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        String root = "META-INF/resources/webjars/d3/" + artifact.getProperty("version");
        return "/*\n" + read(root + "/LICENSE") + "*/\n" + read(root + "/dist/d3.min.js");
    }

    private static String read(String path) {
        try (InputStream in = WebAssets.class.getClassLoader().getResourceAsStream(path)) {
            if (in == null) {
                throw new IllegalStateException(path + " is missing from the class path");
            }
            // A checkout may have turned line ends into CRLF, and a browser hashes inline scripts with LF.
            return new String(in.readAllBytes(), StandardCharsets.UTF_8).replace("\r\n", "\n");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
