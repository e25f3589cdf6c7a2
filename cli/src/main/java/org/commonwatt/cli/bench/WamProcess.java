package org.commonwatt.cli.bench;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.commonwatt.cli.admin.WamApi;
import org.commonwatt.cli.stack.EmbeddedPostgres;
import org.commonwatt.cli.stack.JavaProgram;
import org.commonwatt.cli.stack.Ports;
import org.commonwatt.wire.HttpClients;

/** A WAM in a JVM of its own, with default options, as an operator would run it. */
final class WamProcess {
    private WamProcess() {}

    /** Gives the market operator's client, once the WAM is ready. */
    static WamApi start(Workbench bench, EmbeddedPostgres postgres, Path data) throws IOException {
        int port = Ports.free();
        String url = "http://" + Ports.LOOPBACK + ":" + port;
        HttpClient http = HttpClients.builder(null).build();
        HttpRequest probe = HttpRequest.newBuilder(URI.create(url + "/actuator/health/readiness"))
                .timeout(Duration.ofSeconds(10))
                .build();
        bench.supervisor()
                .start(new JavaProgram(
                        "the WAM",
                        List.of(),
                        "org.commonwatt.wam.WamApplication",
                        List.of(
                                "--server.address=" + Ports.LOOPBACK,
                                "--server.port=" + port,
                                "--commonwatt.data=" + data),
                        postgres.environment(),
                        bench.folder().resolve("wam.log")))
                .awaitReady(
                        () -> http.send(probe, HttpResponse.BodyHandlers.discarding())
                                        .statusCode()
                                == 200,
                        Duration.ofMinutes(3));
        return new WamApi(
                http, url, Files.readString(data.resolve("operator.key")).strip());
    }
}
