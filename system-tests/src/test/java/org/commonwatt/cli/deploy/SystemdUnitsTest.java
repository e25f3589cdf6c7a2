package org.commonwatt.cli.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.commonwatt.cli.stack.Launcher;
import org.commonwatt.cli.stack.Run;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SystemdUnitsTest {
    private static final Path ANALYZE = Path.of("/usr/bin/systemd-analyze");
    private static final String INSTALLED = "/opt/commonwatt/commonwatt";

    @ParameterizedTest
    @ValueSource(strings = {"wam", "lam", "agent"})
    void eachServiceHasAUnitThatSystemdAccepts(String command, @TempDir Path folder) throws IOException {
        String name = "commonwatt-" + command + ".service";
        String unit = Files.readString(Path.of("../deploy/systemd", name));
        assertThat(unit).contains("\nExecStart=" + INSTALLED + " " + command);

        assumeTrue(Files.isExecutable(ANALYZE), "found no systemd");
        Path copy = Files.writeString(folder.resolve(name), unit.replace(INSTALLED, "/bin/true"));
        Run.Result verified = new Launcher(ANALYZE, folder, Map.of()).run("verify", copy);
        // A misspelt setting gets only a warning, which names the file.
        assertThat(verified.err()).doesNotContain(name);
        assertThat(verified.exitCode()).as(verified.err()).isZero();
    }
}
