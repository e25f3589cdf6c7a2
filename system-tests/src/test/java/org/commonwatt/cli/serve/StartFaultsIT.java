package org.commonwatt.cli.serve;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import org.commonwatt.cli.stack.Launcher;
import org.commonwatt.cli.stack.Ports;
import org.commonwatt.cli.stack.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A service that cannot start says why in one line. Spring logs past the command's streams, hence real processes. */
class StartFaultsIT {
    @TempDir
    private Path folder;

    private Launcher launcher() {
        return Launcher.in(folder).quick();
    }

    @Test
    void aPortInUseIsFoundBeforeADatabaseIsMade() throws IOException {
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            assertSays(launcher().with("SERVER_PORT", "" + taken.getLocalPort()).run("wam"), 2, "already in use");
        }
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void anUnreachableDatabaseIsNamedWithoutItsPassword() {
        String url = "jdbc:postgresql://127.0.0.1:" + Ports.free() + "/market";
        Run.Result result = launcher()
                .with("SPRING_DATASOURCE_URL", url + "?password=hunter2")
                .run("wam", "--port", 0);
        assertSays(result, 1, "Cannot reach the database at " + url);
        assertThat(result.err()).doesNotContain("hunter2");
    }

    @Test
    void aCertificateMustBePem() throws IOException {
        Files.writeString(folder.resolve("wam.crt"), "not a certificate");
        assertSays(
                launcher()
                        .with("SERVER_SSL_CERTIFICATE_PRIVATE_KEY", "wam.crt")
                        .run("wam", "--port", 0, "--tls-cert", "wam.crt"),
                2,
                "wam.crt holds no PEM certificate");
    }

    @Test
    void aFaultThatSpringWrapsIsUnwrapped() {
        Launcher node = launcher().with("COMMONWATT_KEY", "some-key").with("COMMONWATT_HOLD_TIME", "2h");
        assertSays(
                node.run("lam", "--port", 0, "--wam", "http://127.0.0.1:" + Ports.free()),
                2,
                "commonwatt.hold-time: must be");
    }

    private static void assertSays(Run.Result result, int exitCode, String text) {
        assertThat(result.err().lines()).singleElement().asString().contains(text);
        assertThat(result.exitCode()).isEqualTo(exitCode);
        assertThat(result.out()).isEmpty();
    }
}
