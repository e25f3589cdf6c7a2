package org.commonwatt.cli.admin;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.commonwatt.cli.Commonwatt;
import org.commonwatt.cli.demo.TestMarket;
import org.commonwatt.cli.stack.Run;
import org.commonwatt.wam.Shared;
import org.commonwatt.wire.Json;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** Runs the operators' commands in this process, against a real WAM into which a small market has just been loaded. */
abstract class AdminCommands {
    TestMarket market;
    Path folder;
    private Path operatorKey;

    @BeforeEach
    void loadAFreshMarket(@Shared AdminMarket shared, @TempDir Path own) throws IOException {
        shared.reset();
        market = shared.market;
        operatorKey = shared.operatorKey;
        folder = own;
        write(
                "market.json",
                "{\"name\": \"Valley\", \"currency\": \"EUR\", \"intervalMinutes\": 15, \"timeZone\": \"Europe/Vienna\", \"utility\": {\"buyPrice\": 0.3, \"sellPrice\": 0.1}}");
        write("lines.csv", "from_bus,to_bus,limit_kw\n0,1,100\n1,2,50\n");
        write("communities.csv", "community,bus,elasticity\nnorth,1,0.002\nsouth,2,\n");
        write("prosumers.csv", "a file that \"could not be read");
        done("market load @");
    }

    void write(String name, String text) throws IOException {
        Files.writeString(folder.resolve(name), text);
    }

    JsonNode json(String line) {
        return Json.mapper().readTree(done(line + " --json"));
    }

    String done(String line) {
        Run.Result result = run(line);
        assertThat(result.exitCode()).as("%s: %s", line, result).isZero();
        return result.out();
    }

    String refused(String line) {
        Run.Result result = run(line);
        assertThat(result.exitCode()).as("%s: %s", line, result).isEqualTo(2);
        return result.err();
    }

    /** {@code @} stands for this test's folder. The key is the market operator's unless the line names one. */
    Run.Result run(String line) {
        List<String> arguments = new ArrayList<>();
        Stream.of(line.split(" ")).forEach(word -> arguments.add(word.replace("@", folder.toString())));
        arguments.add("--wam=" + market.url());
        if (!line.contains("--key-file")) {
            arguments.add("--key-file=" + operatorKey);
        }
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int exitCode = Commonwatt.run(new PrintWriter(out), new PrintWriter(err), arguments.toArray(String[]::new));
        return new Run.Result(exitCode, out.toString(), err.toString());
    }
}
