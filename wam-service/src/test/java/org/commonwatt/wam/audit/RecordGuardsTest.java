package org.commonwatt.wam.audit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import org.commonwatt.audit.SigningKey;
import org.commonwatt.wam.TestWam;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.context.ConfigurableApplicationContext;

/** What keeps the record whole when a WAM misbehaves. The statements come from a superuser, past the WAM. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class RecordGuardsTest {
    /** Clearing 900 is in its second attempt, in a transaction that never commits. */
    private static final String RUNNING = """
            insert into clearing overriding system value values (900, '2001-01-01 00:00Z', '2001-01-01 01:00Z', true, null, now(), now());
            insert into attempt values (900, 1, 1), (900, 2, 1);
            """;

    private static final String ROUND = "insert into round values (900, %d, 1, 1, 0, 0, 0, 0, 0, 1);";
    private static final String OUTCOME =
            "insert into outcome values (900, %d, 'failed', '', 0, 0, 0, now(), null, null, null, 1);";

    private TestWam market;
    private ConfigurableApplicationContext stranger;
    private Path strangersData;

    @BeforeAll
    void start(@TempDir Path data) {
        market = new TestWam(data.resolve("market"));
        strangersData = data.resolve("stranger");
        // With no outcome yet, nothing tells this replica that its key is the wrong one.
        stranger = startStranger();
        market.clear();
    }

    @AfterAll
    void stop() {
        stranger.close();
        market.close();
    }

    @ParameterizedTest
    @CsvSource({
        "clearing, deadline",
        "audit_record, record",
        "attempt, number",
        "round, number",
        "outcome, status",
        "community_outcome, salt",
        "exclusion, reason"
    })
    void historyIsAppendOnly(String table, String column) {
        for (String change :
                List.of("update %s set " + column + " = " + column, "delete from %s", "truncate %s cascade")) {
            assertThatThrownBy(() -> run(change.formatted(table))).hasMessageContaining(table + " is append-only");
        }
    }

    @Test
    void onlyTheLatestAttemptWritesAndOnlyUntilItsOutcome() throws SQLException {
        String finished = RUNNING + ROUND.formatted(2) + OUTCOME.formatted(2);
        run(finished);
        for (String stale : List.of(
                RUNNING + ROUND.formatted(1),
                RUNNING + OUTCOME.formatted(1),
                finished + OUTCOME.formatted(2),
                RUNNING + OUTCOME.formatted(2) + ROUND.formatted(2))) {
            assertThatThrownBy(() -> run(stale)).hasMessageContaining("has been superseded");
        }
        assertThatThrownBy(() -> run(finished + "insert into attempt values (900, 3, 1)"))
                .hasMessageContaining("has its outcome already");
    }

    @Test
    void intervalsMayTouchButNotOverlap() throws SQLException {
        String next = RUNNING
                + "insert into clearing values (default, '2001-01-01 %s', '2001-01-01 02:00Z', true, null, now(), now())";
        run(next.formatted("01:00Z"));
        assertThatThrownBy(() -> run(next.formatted("00:59Z"))).hasMessageContaining("exclusion constraint");
    }

    @Test
    void aReplicaWithAnotherSigningKeyStaysOutUnlessItIsMeantToReplaceIt() {
        await().atMost(Duration.ofSeconds(30))
                .until(() -> !stranger.getBean(SigningKeyCheck.class).fits());
        assertThat(market.context().getBean(SigningKeyCheck.class).fits()).isTrue();
        stranger.close();

        String marketKey = market.context().getBean(SigningKey.class).publicKey();
        assertThatThrownBy(this::startStranger)
                .hasMessageContainingAll("signing.pem", "COMMONWATT_REPLACES_SIGNING_KEY=" + marketKey);
        stranger = startStranger("--commonwatt.replaces-signing-key=" + marketKey);
        assertThat(stranger.isRunning()).isTrue();
    }

    private ConfigurableApplicationContext startStranger(String... more) {
        return market.startReplica(strangersData, more);
    }

    private void run(String statements) throws SQLException {
        try (Connection connection = market.database().connect();
                var statement = connection.createStatement()) {
            connection.setAutoCommit(false);
            statement.execute(statements);
            connection.rollback();
        }
    }
}
