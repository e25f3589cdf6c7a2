package org.commonwatt.cli.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.commonwatt.cli.admin.WamApi;
import org.commonwatt.cli.stack.Child;
import org.commonwatt.cli.stack.JavaProgram;
import org.commonwatt.cli.stack.Launcher;
import org.commonwatt.cli.stack.Ports;
import org.commonwatt.cli.stack.Supervisor;
import org.commonwatt.wire.HttpClients;
import org.commonwatt.wire.JsonClient;

/** A WAM or a node in a process of its own, which a test can kill, freeze and start again at the same address. */
final class Service {
    private static final HttpClient HTTP = HttpClients.builder(null).build();

    final String url;
    private final Supervisor supervisor;
    private final JavaProgram program;
    private Child child;

    Service(Supervisor supervisor, Class<?> main, Path log, Map<String, String> environment) {
        int port = Ports.free();
        this.url = "http://127.0.0.1:" + port;
        this.supervisor = supervisor;
        this.program = new JavaProgram(
                log.getFileName().toString(),
                Launcher.QUICK_START,
                main.getName(),
                List.of("--server.address=127.0.0.1", "--server.port=" + port),
                environment,
                log);
    }

    /** Returns at once. */
    void start() {
        child = supervisor.start(program);
    }

    void awaitReady() {
        child.awaitReady(() -> probe("readiness") == 200, Duration.ofMinutes(2));
    }

    void kill() {
        if (child != null) {
            child.kill();
        }
    }

    void signal(String name) throws IOException, InterruptedException {
        assertThat(new ProcessBuilder("/bin/sh", "-c", "kill -s $0 $1", name, Long.toString(child.pid()))
                        .start()
                        .waitFor())
                .isZero();
    }

    WamApi as(String key) {
        return new WamApi(HTTP, url, key);
    }

    int probe(String name) throws IOException, InterruptedException {
        HttpRequest request = HttpRequest.newBuilder(URI.create(url + "/actuator/health/" + name))
                .timeout(Duration.ofSeconds(20))
                .build();
        return HTTP.send(request, HttpResponse.BodyHandlers.discarding()).statusCode();
    }

    double metric(String key, String series) {
        byte[] page = new JsonClient(HTTP, url, key)
                .send("GET", "/actuator/prometheus", null, Duration.ofSeconds(20))
                .join()
                .body();
        return new String(page, StandardCharsets.UTF_8)
                .lines()
                .filter(line -> line.startsWith(series + " "))
                .mapToDouble(line -> Double.parseDouble(line.substring(series.length())))
                .findFirst()
                .orElseThrow(() -> new AssertionError("There is no series " + series));
    }

    String log() throws IOException {
        return Files.readString(program.log(), StandardCharsets.ISO_8859_1);
    }
}
