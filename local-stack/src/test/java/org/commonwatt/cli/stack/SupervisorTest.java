package org.commonwatt.cli.stack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.commonwatt.market.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SupervisorTest {
    private static final Duration DEADLINE = Duration.ofMinutes(1);

    @TempDir
    Path temp;

    @Test
    void aChildThatDiesWhileStartingIsReportedWithItsLogAndTheRestStop() {
        try (var supervisor = new Supervisor()) {
            ready(supervisor, "first");
            ready(supervisor, "second");
            Child broken = supervisor.start(SampleStack.program(temp, "broken"));

            assertThatThrownBy(() -> broken.awaitReady(() -> false, DEADLINE))
                    .isInstanceOf(StackException.class)
                    .hasMessageContainingAll("broken ended with exit code 3", "broken.log", "hello from broken");
            assertThat(supervisor.signalled()).isFalse();
        }
        assertThat(temp.resolve("stops")).hasContent("second\nfirst");
        assertThat(processes()).isEmpty();
    }

    @Test
    void noticesAMissedDeadlineAndALaterDeath() {
        try (var supervisor = new Supervisor()) {
            Child child = ready(supervisor, "first");
            assertThatThrownBy(() -> child.awaitReady(() -> false, Duration.ofSeconds(1)))
                    .hasMessageContainingAll("first was not ready after 1 s", "hello from first");

            Shell.signal(child.pid(), "KILL");
            assertThatThrownBy(supervisor::stayUp).hasMessageContaining("first ended with exit code 137");
        }
    }

    @Test
    void ctrlCToTheWholeGroupStopsEverythingInReverseOrder() {
        List<String> asATerminalsJob = List.of("setsid", "env", "--default-signal=INT");
        assumeTrue(Shell.succeeds(
                Stream.concat(asATerminalsJob.stream(), Stream.of("true")).toList()));
        try (Run run = sampleStack(asATerminalsJob)) {
            run.awaitOutput("(?m)^up$");
            List<ProcessHandle> children = run.descendants();
            run.signalGroup("INT");

            assertThat(run.awaitExit().exitCode()).isEqualTo(130);
            assertThat(children).hasSizeGreaterThan(3).noneMatch(ProcessHandle::isAlive);
        }
        assertThat(temp.resolve("stops")).hasContent("second before the database\nfirst before the database");
    }

    @Test
    void aSignalInMidStartLeavesNoProcessAndAUsableDirectory() throws Exception {
        try (Run run = sampleStack(List.of())) {
            await().atMost(DEADLINE)
                    .pollInterval(Duration.ofMillis(10))
                    .until(() -> Files.exists(temp.resolve("postgres/postgres.log")));
            run.signal("TERM");
            run.awaitExit();
        }
        assertThat(processes()).isEmpty();
        assertDatabaseOpens();
    }

    @Test
    void nothingOutlivesAKilledParent() throws Exception {
        try (Run run = sampleStack(List.of())) {
            run.awaitOutput("(?m)^up$");
            assertThatThrownBy(this::assertDatabaseOpens).hasMessageContaining("in use by another");
            assertThat(processes()).hasSizeGreaterThanOrEqualTo(3);
            run.signal("KILL");
            run.awaitExit();
        }
        await().atMost(DEADLINE).untilAsserted(() -> assertThat(processes()).isEmpty());
        assertDatabaseOpens();
    }

    @Test
    void aServerThatAKilledParentLeftIsStoppedByTheNextStart() throws Exception {
        try (Run run = sampleStack(List.of())) {
            run.awaitOutput("(?m)^up$");
            run.signal("KILL");
            run.awaitExit();
        }
        assertDatabaseOpens();
        await().atMost(DEADLINE).untilAsserted(() -> assertThat(processes()).isEmpty());
    }

    @Test
    void aPortInUseOrOutOfRangeIsRefused() throws IOException {
        int port = Ports.free();
        try (var taken = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
            assertThatThrownBy(() -> Ports.requireFree("--port", taken.getLocalPort()))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageStartingWith("--port: port " + port + " is already in use");
        }
        assertThat(Ports.requireFree("--port", port)).isEqualTo(port);
        assertThatThrownBy(() -> Ports.requireFree("--port", 70_000)).hasMessageContaining("1 to 65535");
    }

    private Child ready(Supervisor supervisor, String name) {
        Child child = supervisor.start(SampleStack.program(temp, name));
        child.awaitReady(() -> Files.exists(temp.resolve(name)), DEADLINE);
        return child;
    }

    private Run sampleStack(List<String> prefix) {
        var command = new ArrayList<>(prefix);
        command.addAll(
                List.of(System.getProperty("java.home") + "/bin/java", SampleStack.class.getName(), temp.toString()));
        var builder = new ProcessBuilder(command);
        builder.environment().put("CLASSPATH", System.getProperty("java.class.path"));
        return new Run(builder);
    }

    private void assertDatabaseOpens() throws Exception {
        try (var postgres = EmbeddedPostgres.start(temp.resolve("postgres"))) {
            assertThat(EmbeddedPostgresTest.query(postgres, "select 1")).isEqualTo("1");
        }
    }

    /** Every process of a test has the test's folder among its arguments. */
    private List<String> processes() {
        return ProcessHandle.allProcesses()
                .flatMap(process -> process.info().commandLine().stream())
                .filter(line -> line.contains(temp.getFileName().toString()))
                .toList();
    }
}
