package org.commonwatt.cli.deploy;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.commonwatt.cli.stack.Launcher;
import org.commonwatt.cli.stack.Run;
import org.commonwatt.cli.stack.TestDatabase;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class ComposeIT {
    private static final String INSUFFICIENT_PRIVILEGE = "42501";

    @TempDir
    Path work;

    @Test
    void theServicesClearUnderTheRuntimeRoleAndStopGracefully() throws Exception {
        Map<String, String> passwords = passwords();
        TestDatabase runtime = setUpDatabase(passwords);
        var compose = new ComposeFile(work, passwords, runtime.jdbcUrl());
        succeeds(compose.start("migrate"));
        try (Run wam = compose.start("wam")) {
            wam.awaitOutput("Tomcat started");
            succeeds(compose.start("enrol"));
            try (Run first = compose.start("lam-1");
                    Run second = compose.start("lam-2");
                    Run ada = compose.start("ada");
                    Run bo = compose.start("bo")) {
                succeeds(compose.start("open"));
                await().atMost(Duration.ofMinutes(1)).until(() -> finds(runtime, """
                        select from node join assignment on node_id = id where (connected::jsonb -> 'members' ->> community)::int = 2"""));
                succeeds(compose.start("operator", "market", "clear"));
                assertThat(finds(runtime, "select from award where prosumer = 'ada' and shared_kw > 0.1"))
                        .isTrue();
                ada.awaitOutput("\"cleared\"");
                bo.awaitOutput("\"cleared\"");
                cannotRewriteHistory(runtime);

                for (Run agent : List.of(ada, bo)) {
                    terminate(agent);
                }
                for (Run service : List.of(first, second, wam)) {
                    assertThat(terminate(service)).contains("Graceful shutdown complete");
                }
            }
        }
        // With the WAM gone, these pass only if they leave the market alone.
        succeeds(compose.start("enrol"));
        succeeds(compose.start("open"));
    }

    private Map<String, String> passwords() throws IOException {
        Path file = work.resolve(".env");
        succeeds(new Launcher(ComposeFile.FOLDER.resolve("passwords.sh"), work, Map.of()).start(file));
        Map<String, String> passwords = new HashMap<>();
        for (String line : Files.readAllLines(file)) {
            passwords.put(line.substring(0, line.indexOf('=')), line.substring(line.indexOf('=') + 1));
        }
        assertThat(passwords.values()).doesNotHaveDuplicates().allMatch(password -> password.length() == 48);
        return passwords;
    }

    /** Runs the set-up script, doing psql's part by hand. */
    private static TestDatabase setUpDatabase(Map<String, String> passwords) throws IOException, SQLException {
        TestDatabase administrator = TestDatabase.create();
        Map<String, String> variables = new HashMap<>();
        for (String line : Files.readAllLines(ComposeFile.FOLDER.resolve("../postgres/setup.sql"))) {
            if (line.startsWith("\\getenv")) {
                String[] words = line.split(" ", -1);
                variables.put(":'" + words[1] + "'", "'" + requireNonNull(passwords.get(words[2])) + "'");
            } else if (line.endsWith(";")) {
                String sql = line;
                for (var variable : variables.entrySet()) {
                    sql = sql.replace(variable.getKey(), variable.getValue());
                }
                execute(administrator, sql);
            }
        }
        return new TestDatabase(
                administrator.jdbcUrl().replaceFirst("[^/]*$", "commonwatt"),
                "commonwatt_wam",
                requireNonNull(passwords.get("COMMONWATT_RUNTIME_PASSWORD")));
    }

    private static void cannotRewriteHistory(TestDatabase runtime) {
        for (String table : List.of("audit_record", "outcome", "round", "posting")) {
            for (String change : List.of(
                    "drop trigger append_only on TABLE",
                    "alter table TABLE disable trigger user",
                    "alter table TABLE add column extra text",
                    "drop table TABLE cascade",
                    "update TABLE set clearing_id = clearing_id",
                    "delete from TABLE",
                    "truncate TABLE cascade",
                    "create temporary table TABLE (id int)",
                    "drop function refuse_change cascade",
                    "set session_replication_role = replica")) {
                assertThatExceptionOfType(SQLException.class)
                        .as("%s: %s", table, change)
                        .isThrownBy(() -> execute(runtime, change.replace("TABLE", table)))
                        .matches(e -> INSUFFICIENT_PRIVILEGE.equals(e.getSQLState()))
                        // The role lacks the right, so the trigger is never reached.
                        .withMessageNotContaining("is append-only");
            }
        }
    }

    private static void execute(TestDatabase database, String sql) throws SQLException {
        try (Connection connection = database.connect();
                var statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    private static boolean finds(TestDatabase database, String sql) throws SQLException {
        try (Connection connection = database.connect();
                var statement = connection.createStatement();
                var rows = statement.executeQuery(sql)) {
            return rows.next();
        }
    }

    private static void succeeds(Run run) {
        try (run) {
            Run.Result result = run.awaitExit();
            assertThat(result.exitCode()).as("%s", result).isZero();
        }
    }

    private static String terminate(Run run) {
        run.signal("TERM");
        Run.Result result = run.awaitExit(Duration.ofSeconds(40));
        assertThat(result.exitCode()).as("%s", result).isIn(0, 143);
        assertThat(result.err()).doesNotContain("\tat ", "permission denied");
        return result.err();
    }
}
