package org.commonwatt.cli.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** {@code PackagesIT} checks the other half: that such a build makes every file that the Dockerfile copies. */
class ImageBuildTest {
    @Test
    void theManualBuildsTheJarsBeforeTheImages() throws IOException {
        String manual = Files.readString(Path.of("../docs/deploy.md"));
        List<String> builds = Pattern.compile("mvn [^`\\n#]*")
                .matcher(manual + Files.readString(Path.of("../deploy/Dockerfile")))
                .results()
                .map(command -> command.group().strip())
                .toList();
        assertThat(builds)
                .as("-Dquick makes no jars, and -pl only some")
                .isNotEmpty()
                .allMatch(command -> command.matches("mvn( -DskipTests)? package( -DskipTests)?"));
        assertThat(manual).containsSubsequence("## Images", "mvn ", "docker build", "## Compose");
    }
}
