package org.commonwatt.wam.settlement;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import org.commonwatt.billing.internal.Metering;
import org.commonwatt.cli.stack.TestDatabase;
import org.commonwatt.market.Interval;
import org.commonwatt.meter.internal.MeterSeries;
import org.commonwatt.wam.history.Period;
import org.flywaydb.core.Flyway;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;

/**
 * The store against a plain table with a row for each value, as version 0.1.0 kept it. Random uploads of mixed lengths
 * cross midnight and correct each other, some before the migration and some after.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ReadingStoreTest {
    private static final Instant FIRST = Instant.parse("2026-06-01T18:00:00Z");
    private static final List<String> MEMBERS = List.of("ann", "Bob", "é, x");
    private static final int[] MINUTES = {5, 15, 15, 30, 60, 60, 7};

    private final Random random = new Random(13);
    private SingleConnectionDataSource connection;
    private JdbcClient jdbc;
    private ReadingStore store;

    @BeforeAll
    void uploadBeforeAndAfterTheMigration() throws SQLException {
        TestDatabase database = TestDatabase.create();
        var flyway = Flyway.configure().dataSource(database.jdbcUrl(), database.user(), database.password());
        connection = new SingleConnectionDataSource(database.connect(), true);
        jdbc = JdbcClient.create(connection);
        flyway.target("5").load().migrate();
        for (int k = 0; k < 30; k++) {
            // Some corrections have the same time of receipt as what they correct.
            savePlainly("meter_reading", upload(), FIRST.plusSeconds(k / 5));
        }
        jdbc.sql("create table plain as select * from meter_reading").update();
        jdbc.sql("create index on plain (prosumer, starts_at)").update();
        flyway.target("latest").load().migrate();
        for (int k = 0; k < 30; k++) {
            Instant now = FIRST.plusSeconds(100 + k);
            store = new ReadingStore(jdbc, Clock.fixed(now, ZoneOffset.UTC));
            List<Reading> upload = upload();
            savePlainly("plain", upload, now);
            List<ReadingUpload.Member> members = ReadingUpload.of(upload, String::valueOf, id -> Optional.empty())
                    .members();
            store.ofMembers().apply("west", store.ofMembers().changes("west", members));
            assertThat(store.ofMembers().changes("west", members))
                    .allMatch(again -> again.changed().isEmpty());
        }
    }

    @AfterAll
    void disconnect() {
        connection.destroy();
    }

    @Test
    void everyValueIsKeptWithItsTimesOfReceiptAndCorrection() {
        String columns = "community, prosumer, starts_at, ends_at, kwh, received_at, superseded_at, ";
        assertThat(rows("select " + columns + "channel = 'EXPORT' from meter_value"))
                .hasSizeGreaterThan(1000)
                .isEqualTo(rows("select " + columns + "is_export from plain"));
        assertThat(rows("select 1 from meter_run").size())
                .isLessThan(rows("select 1 from plain").size() / 3);
    }

    @Test
    void pagesHoldTheSameReadingsInTheSameOrder() {
        List<Reading> all = jdbc.sql("""
                select prosumer, starts_at, ends_at, sum(kwh) filter (where not is_export), sum(kwh) filter (where is_export)
                from plain where superseded_at is null group by 1, 2, 3 order by 1, 2, 3""")
                .query((row, n) -> new Reading(
                        row.getString(1),
                        row.getTimestamp(2).toInstant(),
                        row.getTimestamp(3).toInstant(),
                        row.getBigDecimal(4),
                        row.getBigDecimal(5)))
                .list();
        assertThat(paged(null, new Period(null, null), 7)).isEqualTo(all);
        assertThat(paged(null, new Period(Instant.MIN, Instant.MAX), 10_000)).isEqualTo(all);
        Instant from = FIRST.plusSeconds(5 * 3600);
        Instant to = FIRST.plusSeconds(31 * 3600);
        assertThat(paged(List.of("ann", "Bob"), new Period(from, to), 50))
                .isNotEmpty()
                .isEqualTo(all.stream()
                        .filter(one -> !one.prosumer().startsWith("é")
                                && !one.start().isBefore(from)
                                && one.start().isBefore(to))
                        .toList());
    }

    @Test
    void anIntervalHasTheNetEnergyThatSqlGives() {
        int metered = 0;
        for (int k = 0; k < 400; k++) {
            Instant start = FIRST.plusSeconds(300L * random.nextInt(12 * 40));
            Interval interval =
                    new Interval(start, start.plusSeconds(300L * (1 + random.nextInt(k % 2 == 0 ? 2 : 12))));
            String member = MEMBERS.get(k % MEMBERS.size());
            MeterSeries series = (k % 2 == 0
                            ? store.series(interval, null, null)
                            : store.series(interval, "west", List.of(member)))
                    .getOrDefault("west", Map.of())
                    .getOrDefault(member, MeterSeries.EMPTY);
            Map<String, Object> expected = jdbc.sql("""
                    select case when sum(inside) = 2 * extract(epoch from :to - :from)
                                then round(sum(net_kwh * inside / whole), 6) end as kwh,
                           coalesce(bool_or(inside < whole), false) as apportioned
                    from (select case when is_export then kwh else -kwh end as net_kwh,
                                 extract(epoch from ends_at - starts_at) as whole,
                                 extract(epoch from least(ends_at, :to) - greatest(starts_at, :from)) as inside
                          from plain where prosumer = :member and superseded_at is null
                          and starts_at < :to and ends_at > :from) parts""")
                    .param("from", interval.start().atOffset(ZoneOffset.UTC))
                    .param("to", interval.end().atOffset(ZoneOffset.UTC))
                    .param("member", member)
                    .query()
                    .singleRow();
            Metering metering = series.metered(interval);
            assertThat(metering == null ? null : metering.netKwh())
                    .as("%s", interval)
                    .isEqualTo(expected.get("kwh"));
            assertThat(series.isApportioned(interval)).isEqualTo(expected.get("apportioned"));
            metered += metering == null ? 0 : 1;
        }
        assertThat(metered).isBetween(100, 399);
    }

    private List<Reading> paged(List<String> prosumers, Period period, int size) {
        List<Reading> readings = new ArrayList<>();
        ReadingStore.Key after = new ReadingStore.Key("", 0, 0);
        while (true) {
            List<Reading> page = store.list("west", prosumers, period, after, size);
            readings.addAll(page);
            if (page.size() < size) {
                return readings;
            }
            Reading last = page.get(size - 1);
            after = new ReadingStore.Key(
                    last.prosumer(), last.start().getEpochSecond(), last.end().getEpochSecond());
        }
    }

    private List<String> rows(String select) {
        return jdbc.sql("select r::text from (" + select + ") r order by 1")
                .query(String.class)
                .list();
    }

    private List<Reading> upload() {
        List<Reading> readings = new ArrayList<>();
        String member = MEMBERS.get(random.nextInt(MEMBERS.size()));
        long seconds = 60L * MINUTES[random.nextInt(MINUTES.length)];
        Instant start = FIRST.plusSeconds(1800L * random.nextInt(64));
        int directions = random.nextInt(6);
        for (int k = 0; k < 20; k++) {
            start = start.plusSeconds(random.nextInt(12) == 0 ? 2 * seconds : seconds);
            readings.add(new Reading(
                    member,
                    start,
                    start.plusSeconds(seconds),
                    directions == 0 ? null : kwh(),
                    directions == 1 ? null : kwh()));
        }
        return readings;
    }

    /** Zeros repeat what is stored, and the other sizes are divided to different places in SQL. */
    private BigDecimal kwh() {
        return BigDecimal.valueOf(random.nextInt((int) Math.pow(100, random.nextInt(5))), 6);
    }

    private void savePlainly(String table, List<Reading> readings, Instant now) {
        for (Reading reading : readings) {
            for (boolean export : List.of(false, true)) {
                BigDecimal kwh = export ? reading.exportKwh() : reading.importKwh();
                String touched = " where prosumer = :member and is_export = :export and superseded_at is null"
                        + " and starts_at < :to and ends_at > :from";
                String same = "(starts_at, ends_at, kwh) = (:from, :to, :kwh)";
                if (kwh != null) {
                    jdbc.sql("update " + table + " set superseded_at = :now" + touched + " and not " + same + ";"
                                    + " insert into " + table
                                    + " (community, prosumer, is_export, starts_at, ends_at, kwh, received_at)"
                                    + " select 'west', :member, :export, :from, :to, :kwh, :now"
                                    + " where not exists (select from " + table + touched + ")")
                            .param("member", reading.prosumer())
                            .param("export", export)
                            .param("from", reading.start().atOffset(ZoneOffset.UTC))
                            .param("to", reading.end().atOffset(ZoneOffset.UTC))
                            .param("kwh", kwh)
                            .param("now", now.atOffset(ZoneOffset.UTC))
                            .update();
                }
            }
        }
    }
}
