package org.commonwatt.cli.stack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The real script in a small checkout, with scripts that stand in for java and mvn. */
class LauncherScriptTest {
    @TempDir
    Path temp;

    private Path checkout;
    private Path source;
    private Launcher launcher;

    @BeforeEach
    void makeCheckout() throws IOException {
        checkout = temp.toRealPath().resolve("my checkout");
        source = script(checkout.resolve("cli/src/main/Source.java"), "");
        script(checkout.resolve("pom.xml"), "");
        script(checkout.resolve("cli/pom.xml"), "");
        Path script = script(checkout.resolve("commonwatt"), Files.readString(Path.of("../commonwatt")));
        java("17.0.1", "printf '[%s]' \"$@\"");
        maven("echo noise; mkdir -p cli/target/commonwatt/lib");
        Path link =
                Files.createSymbolicLink(temp.resolve("link"), temp.toRealPath().relativize(script));
        launcher = new Launcher(link, temp, Map.of())
                .with("JAVA_HOME", temp.resolve("my jdk").toString())
                .with("JAVA_OPTS", "")
                .with("PATH", temp.resolve("tools") + ":" + System.getenv("PATH"));
    }

    @Test
    void passesOptionsAndArgumentsUnchanged() {
        Run.Result result = launcher.with("JAVA_OPTS", "-Xmx1g *").run("clear", "a b", "");

        assertThat(result.out())
                .isEqualTo("[-Xmx1g][*][-cp][" + checkout + "/cli/target/commonwatt/lib/*]"
                        + "[org.commonwatt.cli.Commonwatt][clear][a b][]");
    }

    @Test
    void buildsAtFirstAndAfterAChangeOnly() throws IOException {
        assertThat(launcher.run().err()).contains("building");
        assertThat(launcher.run().err()).isEmpty();
        assertThat(builds()).isEqualTo(1);

        Files.setLastModifiedTime(source, FileTime.from(Instant.now()));
        launcher.run();
        assertThat(builds()).isEqualTo(2);

        Files.delete(source);
        launcher.run();
        assertThat(builds()).isEqualTo(3);
    }

    @Test
    void twoAtOnceShareOneBuild() throws IOException {
        maven("mkdir -p cli/target/commonwatt/lib; until [ -e go ]; do sleep 0.05; done");
        try (Run first = launcher.start("one")) {
            await().until(() -> Files.exists(checkout.resolve("cli/target/commonwatt/lib")));
            try (Run second = launcher.start("two")) {
                second.awaitOutput("waiting for another build");
                Files.createFile(checkout.resolve("go"));

                assertThat(first.awaitExit().out()).endsWith("[one]");
                assertThat(second.awaitExit().out()).endsWith("[two]");
            }
        }
        assertThat(builds()).isEqualTo(1);
    }

    @Test
    void aBuildThatFailsOrIsStoppedIsNotTrusted() throws IOException {
        maven("mkdir -p cli/target/commonwatt/lib; echo 'cannot find symbol'; exit 1");
        Run.Result failed = launcher.run();
        assertThat(failed.exitCode()).isEqualTo(2);
        assertThat(failed.out()).isEmpty();
        assertThat(failed.err()).contains("cannot find symbol", "the build failed");

        maven("exec sleep 60");
        try (Run run = launcher.start()) {
            await().until(() -> builds() == 2);
            List<ProcessHandle> build = run.descendants();
            run.signal("TERM");
            assertThat(run.awaitExit().exitCode()).isEqualTo(143);
            assertThat(build).isNotEmpty().noneMatch(ProcessHandle::isAlive);
        }

        maven("true");
        Files.createSymbolicLink(checkout.resolve("target/launcher.lock"), Path.of("99999999"));
        assertThat(launcher.run().exitCode()).isZero();
        assertThat(builds()).isEqualTo(3);
    }

    @Test
    void saysWhichJavaItNeeds() throws IOException {
        assertThat(launcher.with("JAVA_HOME", temp.toString()).run().err()).contains("has no bin/java");

        java("1.8.0_402", "true");
        Run.Result old = launcher.run();
        assertThat(old.exitCode()).isEqualTo(2);
        assertThat(old.err()).contains("Java 17 or newer", "is Java 8");
    }

    @Test
    void becomesJavaAndTakesSigintEvenIfItWasIgnored() throws IOException {
        assumeTrue(Shell.succeeds(List.of("env", "--default-signal=INT", "true")));
        java("25", "echo pid=$$.; exec sleep 60");
        var shell = new Launcher(Path.of("/bin/sh"), temp, launcher.environment());

        try (Run run = shell.start("-c", "trap '' INT; exec ./link")) {
            run.awaitOutput("pid=" + run.pid() + "\\.");
            run.signal("INT");
            assertThat(run.awaitExit().exitCode()).isEqualTo(130);
        }
    }

    private int builds() throws IOException {
        return Files.readAllLines(checkout.resolve("builds")).size();
    }

    private void java(String version, String body) throws IOException {
        script(temp.resolve("my jdk/bin/java"), """
                #!/bin/sh
                if [ "$1" = -version ]; then echo 'openjdk version "%s"' >&2; exit; fi
                %s
                """.formatted(version, body));
    }

    private void maven(String body) throws IOException {
        script(temp.resolve("tools/mvn"), "#!/bin/sh\necho build >>builds\n" + body + "\n");
    }

    private static Path script(Path file, String text) throws IOException {
        Files.createDirectories(file.getParent());
        Files.writeString(file, text);
        return Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwxr-xr-x"));
    }
}
