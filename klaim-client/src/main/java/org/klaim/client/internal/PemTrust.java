package org.klaim.client.internal;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManagerFactory;
import org.klaim.internal.text.TextFile;

/** TLS that trusts the certificates of a PEM file. */
public final class PemTrust {
    private static final int MOST_BYTES = 4 << 20;

    private PemTrust() {}

    public static SSLSocketFactory only(Path pem) throws IOException {
        InputStream text =
                new ByteArrayInputStream(TextFile.read(pem, MOST_BYTES).getBytes(StandardCharsets.UTF_8));
        try {
            KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
            store.load(null, null);
            for (Certificate certificate :
                    CertificateFactory.getInstance("X.509").generateCertificates(text)) {
                store.setCertificateEntry("trusted-" + store.size(), certificate);
            }
            TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            trust.init(store);
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(null, trust.getTrustManagers(), null);
            return context.getSocketFactory();
        } catch (GeneralSecurityException e) {
            throw new IllegalArgumentException(pem + " holds no PEM certificate: " + e.getMessage(), e);
        }
    }
}
