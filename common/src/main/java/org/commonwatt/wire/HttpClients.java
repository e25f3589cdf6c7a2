package org.commonwatt.wire;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.commonwatt.market.BadInputException;
import org.jspecify.annotations.Nullable;

/** Makes the HTTP clients of all three programs. None follows a redirect, which would carry a key elsewhere. */
public final class HttpClients {
    private HttpClients() {}

    /** A builder that trusts the certificates in the PEM file {@code caFile} if given, and else the JVM's. */
    public static HttpClient.Builder builder(@Nullable Path caFile) {
        CommonPool.widen();
        HttpClient.Builder builder = HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .followRedirects(HttpClient.Redirect.NEVER)
                .connectTimeout(Duration.ofSeconds(5));
        return caFile == null ? builder : builder.sslContext(trusting(caFile));
    }

    /** Checks the comma-separated addresses of a service's replicas. */
    public static List<String> addresses(String urls, String place) {
        return Arrays.stream(urls.split(",", -1))
                .map(url -> address(url.strip(), place))
                .distinct()
                .toList();
    }

    /** Checks the address of a service, and gives it without a closing slash. */
    public static String address(String url, String place) {
        try {
            URI uri = new URI(url);
            if (("http".equals(uri.getScheme()) || "https".equals(uri.getScheme()))
                    && uri.getHost() != null
                    && uri.getPort() <= 65535
                    && uri.getUserInfo() == null
                    && uri.getQuery() == null
                    && uri.getFragment() == null) {
                return url.replaceAll("/+$", "");
            }
        } catch (java.net.URISyntaxException e) {
            throw new BadInputException(place, "'" + url + "' is not an address: " + e.getReason());
        }
        throw new BadInputException(
                place, "must be an address such as https://market.example.org:8443, with no user, query or fragment");
    }

    private static SSLContext trusting(Path caFile) {
        try (InputStream pem = Files.newInputStream(caFile)) {
            KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
            store.load(null, null);
            for (Certificate certificate :
                    CertificateFactory.getInstance("X.509").generateCertificates(pem)) {
                store.setCertificateEntry("ca" + store.size(), certificate);
            }
            if (store.size() == 0) {
                throw new BadInputException(caFile.toString(), "holds no certificate");
            }
            TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            trust.init(store);
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(null, trust.getTrustManagers(), null);
            return context;
        } catch (NoSuchFileException e) {
            throw new BadInputException(caFile.toString(), "there is no such file");
        } catch (IOException | GeneralSecurityException e) {
            throw new BadInputException(caFile.toString(), "cannot be read as PEM certificates: " + e.getMessage());
        }
    }
}
