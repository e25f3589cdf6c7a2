package org.commonwatt.cli.serve;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where and how a service listens. Spring reads the environment itself, so only what was typed is passed on. */
final class ListenOptions {
    @Option(names = "--port", paramLabel = "N", description = "0 takes any free port. Or SERVER_PORT.")
    private @Nullable Integer port;

    @Option(names = "--bind", paramLabel = "ADDRESS", description = "0.0.0.0 is every address. Or SERVER_ADDRESS.")
    private @Nullable String bind;

    @Option(
            names = "--tls-cert",
            paramLabel = "PEM",
            description = "Serve HTTPS with this certificate chain. Or SERVER_SSL_CERTIFICATE.")
    private @Nullable String certificate;

    @Option(
            names = "--tls-key",
            paramLabel = "PEM",
            description = "The certificate's private key. Or SERVER_SSL_CERTIFICATE_PRIVATE_KEY.")
    private @Nullable String privateKey;

    @Option(
            names = "--ca-file",
            paramLabel = "PEM",
            description = "Certificates to trust when calling the other service. Or COMMONWATT_CA_FILE.")
    private @Nullable String caFile;

    /** The values keyed by Spring property name; null where the option was not given. */
    Map<String, @Nullable Object> properties() {
        Map<String, @Nullable Object> properties = new LinkedHashMap<>();
        properties.put("server.port", port);
        properties.put("server.address", bind);
        properties.put("server.ssl.certificate", certificate);
        properties.put("server.ssl.certificate-private-key", privateKey);
        properties.put("commonwatt.ca-file", caFile);
        return properties;
    }
}
