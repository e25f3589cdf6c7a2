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
import org.commonwatt.cli.stack.Child;
import org.commonwatt.cli.stack.EmbeddedPostgres;
import org.commonwatt.cli.stack.JavaProgram;
import org.commonwatt.cli.stack.Ports;
import org.commonwatt.wire.HttpClients;

/** A WAM in a JVM of its own, with the market operator's client for it. */
record WamProcess(Child child, String url, WamApi api) {
    /** Returns once the WAM is ready. */
    static WamProcess start(BenchContext bench, EmbeddedPostgres postgres, Path data, List<String> jvmOptions)
            throws IOException {
        int port = Ports.free();
        String url = "http://" + Ports.LOOPBACK + ":" + port;
        HttpClient http = HttpClients.builder(null).build();
        HttpRequest probe = HttpRequest.newBuilder(URI.create(url + "/actuator/health/readiness"))
                .timeout(Duration.ofSeconds(10))
                .build();
        Child child = bench.supervisor()
                .start(new JavaProgram(
                        "the WAM",
                        jvmOptions,
                        "org.commonwatt.wam.WamApplication",
                        List.of(
                                "--server.address=" + Ports.LOOPBACK,
                                "--server.port=" + port,
                                "--commonwatt.data=" + data),
                        postgres.environment(),
                        bench.folder().resolve("wam.log")));
        child.awaitReady(
                () -> http.send(probe, HttpResponse.BodyHandlers.discarding()).statusCode() == 200,
                Duration.ofMinutes(3));
        String key = Files.readString(data.resolve("operator.key")).strip();
        return new WamProcess(child, url, new WamApi(http, url, key));
    }
}
