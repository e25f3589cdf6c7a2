package org.commonwatt.wam.settlement;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import io.micrometer.core.instrument.MeterRegistry;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import org.commonwatt.wam.TestWam;
import org.commonwatt.wam.TwoHomes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.LoggerFactory;
import tools.jackson.databind.JsonNode;

class SettlerTest {
    @Test
    void aClearingThatDoesNotAddUpIsReportedAndLaterOnesAreStillBooked(@TempDir Path data) throws SQLException {
        try (TestWam wam = new TestWam(data)) {
            wam.context().getBean(Settler.class).stop();
            TwoHomes.start(wam, "bob");
            long wrong = wam.clear().get("id").asLong();
            long honest = wam.clear().get("id").asLong();
            zeroTheFlows(wam, wrong);
            Logger log = (Logger) LoggerFactory.getLogger(Settler.class);
            ListAppender<ILoggingEvent> logged = new ListAppender<>();
            logged.start();
            log.addAppender(logged);

            Settler settler = wam.context().getAutowireCapableBeanFactory().createBean(Settler.class);
            settler.start();
            try {
                await().atMost(Duration.ofSeconds(60))
                        .until(() -> !wam.operator()
                                .items("/clearings/" + honest + "/ledger")
                                .isEmpty());
            } finally {
                settler.stop();
                log.detachAppender(logged);
            }

            assertThat(wam.operator().items("/clearings/" + wrong + "/ledger")).isEmpty();
            JsonNode ledger = wam.operator().get("/ledger");
            assertThat(ledger.get("settledClearings").asInt()).isEqualTo(1);
            assertThat(ledger.get("unsettledClearings").asInt()).isEqualTo(1);
            assertThat(wam.context()
                            .getBean(MeterRegistry.class)
                            .get("commonwatt.settlement.refused")
                            .counter()
                            .count())
                    .isEqualTo(1);
            assertThat(logged.list).singleElement().satisfies(event -> {
                assertThat(event.getLevel()).isEqualTo(Level.ERROR);
                assertThat(event.getFormattedMessage()).contains("Clearing " + wrong + ",", "leave 0.120000 over");
            });
        }
    }

    /** As a faulty solver might have recorded it. Without the flow, the rent of 0.12 goes to nobody. */
    private static void zeroTheFlows(TestWam wam, long clearing) throws SQLException {
        try (Connection connection = wam.database().connect();
                var sql = connection.createStatement()) {
            sql.execute("set session_replication_role = replica");
            sql.execute("update audit_record set record = jsonb_set(record::jsonb, '{body,flowsKw}', '[0.0]')::text"
                    + " where type = 'outcome' and clearing_id = " + clearing);
        }
    }
}
