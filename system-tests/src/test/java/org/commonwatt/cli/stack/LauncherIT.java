package org.commonwatt.cli.stack;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LauncherIT {
    @Test
    void thePackagedCommandRunsThroughALinkFromAnywhere(@TempDir Path temp) throws IOException {
        Launcher staged = Launcher.in(temp);
        Path link = Files.createSymbolicLink(temp.resolve("a link"), staged.script());
        var linked = new Launcher(link, temp, staged.environment());

        Run.Result help = linked.run("--help");
        assertThat(help.exitCode()).as(help.err()).isZero();
        assertThat(help.out()).contains("commonwatt");
        assertThat(linked.run("--no-such-option").exitCode()).isEqualTo(2);
    }
}
