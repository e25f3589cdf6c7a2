package org.commonwatt.cli.promises;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.net.URI;
import java.net.http.HttpRequest;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.commonwatt.cli.stack.Launcher;
import org.commonwatt.cli.stack.Run;
import org.commonwatt.wam.TestWam;
import org.commonwatt.wam.TwoHomes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Generates a Java client from what a WAM serves, compiles it, and uses the routes whose bodies are not JSON. */
class GeneratedClientTest {
    private static final String CLASS_PATH = System.getProperty("java.class.path");

    @TempDir
    Path folder;

    @Test
    void itUploadsAMeterFileAndReturnsTheAuditExport() throws Exception {
        try (TestWam wam = new TestWam(folder.resolve("wam"))) {
            TwoHomes.start(wam, "böb");
            wam.clear(Instant.parse("2026-06-01T12:00:00Z"));
            Files.writeString(
                    folder.resolve("wam.json"),
                    wam.send(HttpRequest.newBuilder(URI.create(wam.url() + "/v3/api-docs")))
                            .body());
            Files.writeString(folder.resolve("meter.csv"), """
                    prosumer,start,end,import_kwh,export_kwh
                    böb,2026-06-01T12:00:00Z,2026-06-01T12:30:00Z,2.375,0
                    """);
            generate();
            compile();
            java(
                    "-cp",
                    "classes" + File.pathSeparator + CLASS_PATH,
                    "UseClient",
                    wam.url(),
                    wam.operatorKey(),
                    "meter.csv");

            assertThat(wam.operator().items("/communities/west/readings"))
                    .singleElement()
                    .satisfies(reading -> {
                        assertThat(reading.get("prosumer").asString()).isEqualTo("böb");
                        assertThat(reading.get("importKwh").asDouble()).isEqualTo(2.375);
                    });
            assertThat(Files.readString(folder.resolve("clearing.jsonl")))
                    .contains("\"type\":\"outcome\"")
                    .startsWith(wam.operator()
                            .text("/clearings/1/audit")
                            .lines()
                            .findFirst()
                            .orElseThrow());
            assertThat(Files.readString(folder.resolve("log.jsonl"))).contains("\"seq\":1,", "böb", "{\"seal\":");
        }
    }

    private void generate() {
        java(
                "-jar",
                Path.of("target/tools/openapi-generator-cli.jar").toAbsolutePath(),
                "generate",
                "-i",
                "wam.json",
                "-g",
                "java",
                "--library",
                "native",
                "-p",
                "openApiNullable=false,useJakartaEe=true,useSingleRequestParameter=true",
                "--global-property",
                "apiDocs=false,modelDocs=false,apiTests=false,modelTests=false",
                "-o",
                "client");
    }

    private void compile() {
        ByteArrayOutputStream errors = new ByteArrayOutputStream();
        int status = ToolProvider.getSystemJavaCompiler()
                .run(
                        null,
                        errors,
                        errors,
                        "-proc:none",
                        "-encoding",
                        "UTF-8",
                        "-cp",
                        CLASS_PATH,
                        "-sourcepath",
                        folder.resolve("client/src/main/java").toString(),
                        "-d",
                        folder.resolve("classes").toString(),
                        "src/test/resources/generated-client/UseClient.java");
        assertThat(status).as(errors.toString(StandardCharsets.UTF_8)).isZero();
    }

    private void java(Object... arguments) {
        Stream<Object> options = Stream.concat(Launcher.QUICK_START.stream(), Stream.of("-Djava.io.tmpdir=" + folder));
        Run.Result result = new Launcher(Path.of(System.getProperty("java.home"), "bin/java"), folder, Map.of())
                .run(Stream.concat(options, Stream.of(arguments)).toArray());
        assertThat(result.exitCode()).as(result.err()).isZero();
    }
}
