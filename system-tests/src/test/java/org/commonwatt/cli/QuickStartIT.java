package org.commonwatt.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.commonwatt.cli.stack.Launcher;
import org.commonwatt.cli.stack.Run;
import org.commonwatt.wire.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the README's commands. Its demo is {@code DemoIT}'s first run, and its test command is what runs this. */
class QuickStartIT {
    @TempDir
    Path folder;

    @Test
    void theCommandsForYourOwnMarketWorkInOrder() throws IOException {
        List<String> commands = Files.readAllLines(Path.of("../README.md")).stream()
                .filter(line -> line.startsWith("./commonwatt "))
                .map(line -> line.replaceFirst("\\./commonwatt ", "")
                        .replaceFirst("#.*", "")
                        .strip())
                .toList();
        assertThat(commands).startsWith("demo").hasSizeGreaterThan(3);
        Files.createSymbolicLink(
                folder.resolve("examples"), Path.of("../examples").toAbsolutePath());
        for (String command : commands.subList(1, commands.size())) {
            Run.Result result = Launcher.in(folder).run((Object[]) command.split(" ", -1));
            assertThat(result.exitCode()).as(command + ": " + result.err()).isZero();
            assertThat(result.out()).isNotBlank();
        }
        assertThat(Json.mapper()
                        .readTree(folder.resolve("my-result/summary.json"))
                        .get("status")
                        .asString())
                .isEqualTo("cleared");
        assertThat(Files.readAllLines(folder.resolve("bills/bills.csv"))).hasSize(4);
    }
}
