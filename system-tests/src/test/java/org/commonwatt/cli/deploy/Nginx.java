package org.commonwatt.cli.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.Base64;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.commonwatt.cli.stack.Launcher;
import org.commonwatt.cli.stack.Ports;
import org.commonwatt.cli.stack.Run;

/** The machine's nginx with the shipped configuration, in which only the four addresses are replaced. */
final class Nginx implements AutoCloseable {
    private static final Path SHIPPED = Path.of("../deploy/nginx/commonwatt.conf");
    private static final String MAIN = """
            daemon off;
            master_process off;
            pid nginx.pid;
            error_log stderr notice;
            events {}
            http {
                access_log off;
                client_body_temp_path body;
                proxy_temp_path proxy;
                fastcgi_temp_path fastcgi;
                scgi_temp_path scgi;
                uwsgi_temp_path uwsgi;
                include commonwatt.conf;
            }
            """;

    private final String wam = Ports.LOOPBACK + ":" + Ports.free();
    private final String node = Ports.LOOPBACK + ":" + Ports.free();
    private final Path folder;
    private final Launcher launcher;
    private Run process;

    final String wamUrl = "https://" + wam;
    final String nodeUrl = "https://" + node;
    final Path certificate;

    /** Skips the test if there is no nginx, or fails it under {@code CI=true}. */
    Nginx(Path folder) throws IOException, GeneralSecurityException {
        Optional<Path> program = Stream.of((System.getenv("PATH") + ":/usr/sbin").split(File.pathSeparator))
                .map(place -> Path.of(place, "nginx"))
                .filter(Files::isExecutable)
                .findFirst();
        assumeTrue(program.isPresent() || Boolean.parseBoolean(System.getenv("CI")), "found no nginx");
        assertThat(program).as("CI=true demands nginx").isPresent();
        this.folder = folder;
        launcher = new Launcher(program.orElseThrow(), folder, Map.of());
        certificate = writeCertificate(Files.createDirectories(folder.resolve("commonwatt")));
    }

    /** Takes the ports of the services behind it. */
    void start(int wamPort, int nodePort) throws IOException {
        String site = Files.readString(SHIPPED);
        assertThat(site.lines().filter(line -> line.matches("\\s*(listen|server) .*;")))
                .hasSize(4);
        for (Map.Entry<String, String> address : Map.of(
                        "listen 443 ", "listen " + wam + " ",
                        "listen 8443 ", "listen " + node + " ",
                        "127.0.0.1:8080;", "127.0.0.1:" + wamPort + ";",
                        "127.0.0.1:8081;", "127.0.0.1:" + nodePort + ";")
                .entrySet()) {
            assertThat(site).containsOnlyOnce(address.getKey());
            site = site.replace(address.getKey(), address.getValue());
        }
        Files.writeString(folder.resolve("commonwatt.conf"), site);
        Files.writeString(folder.resolve("nginx.conf"), MAIN);
        process = launcher.start("-e", "stderr", "-p", folder, "-c", "nginx.conf");
        // It logs its version once it listens.
        process.awaitOutput("\\[notice].* nginx/\\d");
    }

    private static Path writeCertificate(Path folder) throws IOException, GeneralSecurityException {
        Run.Result made = new Launcher(Path.of(System.getProperty("java.home"), "bin/keytool"), folder, Map.of())
                .run((Object[])
                        "-genkeypair -keystore tls.p12 -storepass secret -keyalg EC -dname CN=test -ext san=ip:127.0.0.1"
                                .split(" "));
        assertThat(made.exitCode()).as(made.err()).isZero();
        char[] password = "secret".toCharArray();
        KeyStore store = KeyStore.getInstance(folder.resolve("tls.p12").toFile(), password);
        writePem(
                folder.resolve("key.pem"),
                "PRIVATE KEY",
                store.getKey("mykey", password).getEncoded());
        return writePem(
                folder.resolve("cert.pem"),
                "CERTIFICATE",
                store.getCertificate("mykey").getEncoded());
    }

    private static Path writePem(Path file, String label, byte[] der) throws IOException {
        return Files.writeString(
                file,
                "-----BEGIN " + label + "-----\n" + Base64.getMimeEncoder().encodeToString(der) + "\n-----END " + label
                        + "-----\n");
    }

    @Override
    public void close() {
        if (process != null) {
            process.close();
        }
    }
}
