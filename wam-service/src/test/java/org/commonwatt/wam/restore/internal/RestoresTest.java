package org.commonwatt.wam.restore.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.time.Duration;
import org.commonwatt.wam.TestWam;
import org.commonwatt.wam.TwoHomes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** Restores that happen under a running WAM. {@code RestoreIT} has those with a stop. */
class RestoresTest {
    @Test
    void aClearingThatWasOpenInTheBackupGetsNoSecondSetOfAwards(@TempDir Path data) throws Exception {
        try (TestWam wam = new TestWam(data);
                Connection database = wam.database().connect();
                var sql = database.createStatement()) {
            TwoHomes.start(wam, "bob");
            assertThat(wam.clear().get("id").asLong()).isEqualTo(1);
            soon().until(() -> Files.readString(data.resolve("progress.json")).contains("\"lastClearing\":1"));

            // What a dump holds that was taken just after clearing 2 had been opened.
            sql.execute("""
                    update store_identity set origin = 'another server';
                    insert into clearing (interval_start, interval_end, on_demand, opened_at, deadline)
                    values ('2040-01-01 00:00Z', '2040-01-01 00:30Z', true, now(), now() + interval '1 hour')""");

            JsonNode open = wam.awaitOutcome(2);
            assertThat(open.get("status").asString()).isEqualTo("missed");
            assertThat(open.get("reason").asString()).contains("restored");
            JsonNode restore = wam.operator().get("/status").get("lastRestore");
            assertThat(wam.clear().get("id").asLong())
                    .isEqualTo(restore.get("nextClearing").asLong())
                    .isGreaterThan(1_000_000);
        }
    }

    @Test
    void aStampTellsHowManyClearingsItIsAheadAlsoWhereItsBitsWrap() {
        long wrap = 1L << 40;
        RosterStamp stamp = RosterStamp.of(1_800_000_000, wrap + 2);

        assertThat(stamp.registryVersion()).isEqualTo(1_800_000_000);
        assertThat(stamp.clearingsAfter(wrap - 3)).isEqualTo(5);
        assertThat(stamp.clearingsAfter(wrap + 2)).isZero();
        assertThat(stamp.clearingsAfter(wrap + 3)).isZero();
    }

    private static org.awaitility.core.ConditionFactory soon() {
        return await().atMost(Duration.ofSeconds(30)).ignoreExceptions();
    }
}
