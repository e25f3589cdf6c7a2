package org.commonwatt.wam.clearing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.commonwatt.cli.stack.TestDatabase;
import org.commonwatt.wam.TestWam;
import org.commonwatt.wam.TwoHomes;
import org.commonwatt.wire.RefusedException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** One WAM, whose database fails in the ways that leave its connections open. Each test leaves it whole. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class DatabaseFaultsTest {
    private final TestDatabase database = TestDatabase.create();
    private final AtomicBoolean clockFails = new AtomicBoolean();
    private DatabaseRelay relay;
    private TestWam wam;

    @BeforeAll
    void start(@TempDir Path data) throws IOException {
        relay = new DatabaseRelay(database.jdbcUrl());
        wam = new TestWam(data, new FailingClock(), "--spring.datasource.hikari.jdbc-url=" + relay.jdbcUrl());
        TwoHomes.start(wam, "bob");
    }

    @AfterAll
    void stop() throws IOException {
        wam.close();
        relay.close();
    }

    @BeforeEach
    void awaitLeader() {
        soon().until(() -> leads() && readiness() == 200);
    }

    @Test
    void aSilentFailoverDoesNotWaitForThePoolsTimeout() {
        relay.failOverInSilence();

        // Half of that timeout, which the ping and the clearing thread would each wait out.
        await().atMost(Duration.ofSeconds(30)).ignoreExceptions().until(() -> !leads());
        await().atMost(Duration.ofSeconds(30)).ignoreExceptions().until(this::clears);
    }

    @Test
    void theLockDoesNotStayOnAServerThatTakesNoWrites() throws SQLException {
        String name = database.jdbcUrl().replaceFirst(".*/", "");
        try (Connection admin = database.connect();
                var statement = admin.createStatement()) {
            statement.execute("alter database " + name + " set default_transaction_read_only = on");
            statement.execute("select pg_terminate_backend(pid) from pg_stat_activity"
                    + " where datname = current_database() and pid <> pg_backend_pid()");
            try {
                soon().untilAsserted(() -> assertRefused("store-read-only"));
                await().during(Duration.ofMillis(2500))
                        .atMost(Duration.ofSeconds(20))
                        .until(() -> !leads() && readiness() == 503);
            } finally {
                // Like a switchover, this reaches only new connections.
                statement.execute("alter database " + name + " reset default_transaction_read_only");
            }
        }
        soon().until(this::clears);
    }

    @Test
    void aFullDiskIsNamedAndTakesReadinessDownUntilThereIsRoom() throws Exception {
        sql("""
                create function no_room() returns trigger language plpgsql as $$
                begin raise exception 'could not extend file: No space left on device' using errcode = 'disk_full'; end $$;
                create trigger no_room before insert on audit_record for each row execute function no_room()""");
        try {
            assertRefused("store-full");
            assertThat(readiness()).isEqualTo(503);
        } finally {
            sql("drop function no_room cascade");
        }
        soon().until(() -> readiness() == 200);
        assertThat(clears()).isTrue();
    }

    @Test
    void anErrorInTheLoopFreesTheLockAndTheTicksGoOn() {
        clockFails.set(true);
        try {
            soon().until(() -> !leads());
        } finally {
            clockFails.set(false);
        }
        assertThat(clears()).isTrue();
    }

    private static org.awaitility.core.ConditionFactory soon() {
        return await().atMost(Duration.ofSeconds(30)).ignoreExceptions();
    }

    private boolean clears() {
        return wam.clear().get("status").asString().equals("cleared");
    }

    private boolean leads() {
        return wam.context().getBean(Leadership.class).leads();
    }

    private int readiness() throws IOException, InterruptedException {
        return wam.send(HttpRequest.newBuilder(URI.create(wam.url() + "/actuator/health/readiness")))
                .statusCode();
    }

    private void assertRefused(String reason) {
        assertThatThrownBy(() -> wam.operator().send("POST", "/clearings", null))
                .isInstanceOfSatisfying(RefusedException.class, refusal -> {
                    assertThat(refusal.status()).isEqualTo(503);
                    assertThat(refusal.reason()).isEqualTo(reason);
                });
    }

    private void sql(String sql) throws SQLException {
        try (Connection connection = database.connect();
                var statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    /** The way to raise an error on the clearing thread. */
    private final class FailingClock extends Clock {
        @Override
        public Instant instant() {
            if (clockFails.get() && Thread.currentThread().getName().equals("clearing")) {
                throw new OutOfMemoryError("injected");
            }
            return Instant.now().truncatedTo(ChronoUnit.MILLIS);
        }

        @Override
        public ZoneId getZone() {
            return ZoneOffset.UTC;
        }

        @Override
        public Clock withZone(ZoneId zone) {
            throw new UnsupportedOperationException();
        }
    }
}
