package org.commonwatt.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.commonwatt.cli.Street.CHARGES;
import static org.commonwatt.cli.Street.NOON;
import static org.commonwatt.cli.Street.READINGS;
import static org.commonwatt.cli.Street.UTILITY;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.commonwatt.wire.Json;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** The buyer wants more than there is, so the price is its own limit less 0.01 for each kWh that it gets. */
class SettleCommandTest {
    private static final String BILLS = "bills.csv";

    private Street street;

    @BeforeEach
    void scenario(@TempDir Path root) throws IOException {
        street = new Street(root);
    }

    @Test
    void sharesByTheMetersWithNoProfiles() throws IOException {
        assertThat(street.run("settle")).as(street.printed()).isZero();
        street.assertColumn(BILLS, "shared_import_kwh", 0, 2);
        street.assertColumn(BILLS, "shared_export_kwh", 2, 0);
        street.assertColumn(BILLS, "invoiced", 2 * 0.28, -2 * 0.28);
        street.assertColumn(BILLS, "total", 0.56, -0.56 - 0.3);
        street.assertColumn(BILLS, "alone", 0.2, -0.9);
        street.assertColumn(BILLS, "saving", 0.36, 0.04);
        assertThat(street.lines("problems.csv")).hasSize(1);
    }

    @Test
    void needsOnlyTheMarketAndItsReadings() throws IOException {
        // The default elasticity of two members is 0.001875, so the price is 0.29625.
        street.remove("communities.csv");
        street.write("prosumers.csv", "prosumer\nroof\nflat\n");
        assertThat(street.run("settle")).as(street.printed()).isZero();
        street.assertColumn(BILLS, "saving", 0.3925, 0.0075);
        List<String> listed = street.lines(BILLS);

        street.remove("prosumers.csv");
        assertThat(street.run("settle")).as(street.printed()).isZero();
        assertThat(street.lines(BILLS)).isEqualTo(listed);
    }

    @ParameterizedTest
    @CsvSource({"awarded, 0.19, 0.01", "balanced, 0.38, 0.02", "metered, 0.36, 0.04"})
    void billsAForecastThatWasHalfTheReading(String basis, double roof, double flat) throws IOException {
        street.write("profiles.csv", "time,prosumer,demand_kw,max_generation_kw\n2026-06-01 12:00,roof,0,1\n");
        assertThat(street.run("settle", "--basis", basis)).as(street.printed()).isZero();
        street.assertColumn(BILLS, "saving", roof, flat);
        street.assertColumn("bases.csv", "saving", 0.19, 0.38, 0.36, 0.01, 0.02, 0.04);
        assertThat(street.printed()).containsPattern("awarded +balanced +metered\\R +roof +0.19 +0.38 +0.36");
    }

    @Test
    void usesEachMembersOwnTariffAndTheChargesInForce() throws IOException {
        street.market(
                UTILITY,
                CHARGES.replace("]", ", {'name': 'grid2', 'on': 'bought', 'perKwh': 9, 'end': '2026-06-01 12:00'}]"));
        street.dearTariff("dear,2026-06-01 13:00,9,0\ndear,2026-06-01 12:00,0.4,0.05\ndear,,7,0\n");
        assertThat(street.run("settle")).as(street.printed()).isZero();
        street.assertColumn(BILLS, "sharing", 2 * 0.34, -2 * 0.34);
        street.assertColumn(BILLS, "invoiced", 0.68 - 0.02, -0.68 - 0.08);
        street.assertColumn(BILLS, "alone", 0.2, -1.2);
        street.assertColumn(BILLS, "saving", 0.46, 0.04);
        street.assertColumn("charges.csv", "amount", 0, -0.02, 0, -0.08, 0, 0);
        JsonNode summary = Json.mapper().readTree(street.out().resolve("settlement.json"));
        assertThat(summary.at("/bases/metered/recipients/dso").asDouble()).isCloseTo(0.08, within(1e-5));
    }

    /** The buyer's limit is (0.3 − 0.03) / 1.2 − 0.025 = 0.2. */
    @Test
    void vatCountsInTheBuyersLimitAndIsNoGainForTheSeller() throws IOException {
        String charges =
                "'charges': [{'name': 'grid', 'on': 'bought', 'perKwh': 0.025}, {'name': 'levy', 'on': 'bought', 'perKwh': 0.03}]";
        street.market(
                UTILITY, charges + ", 'lat': 48.2, 'vat': {'percent': 20, 'charges': ['grid'], 'sellers': ['roof']}");

        assertThat(street.run("settle")).as(street.printed()).isZero();

        street.assertColumn(BILLS, "sharing", 2 * 0.18, -2 * 0.18);
        street.assertColumn("charges.csv", "amount", 0, 0, 0, 0.072, -0.05, -0.06, -0.082, 0);
        street.assertColumn(BILLS, "invoiced", 0.432, -0.552);
        street.assertColumn(BILLS, "saving", 0.36 - 0.2, 0.6 - 0.552);
        assertThat(street.lines("charges.csv")).anyMatch(line -> line.startsWith("roof,VAT 20% on sales,"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "{'percent': 0.2} | such as 20, not 0.2",
                "{'percent': 20, 'charges': ['grid']} | no charge 'grid'",
                "{'percent': 20, 'sellers': ['Roof']} | seller 'Roof' is no member",
                "[{'percent': 20}, {'percent': 10, 'start': '2026-01-01'}] | overlaps the VAT"
            })
    void vatThatCouldBeMisreadIsRefused(String vat, String cause) throws IOException {
        street.market(UTILITY, "'vat': " + vat);

        assertThat(street.run("settle")).isEqualTo(2);
        assertThat(street.printed()).contains("market.json", cause);
    }

    @Test
    void aMisspeltCommunityDoesNotBecomeAnother() throws IOException {
        street.remove("communities.csv");
        street.write("prosumers.csv", "prosumer,community\nroof,east\nflat,East\n");
        assertThat(street.run("settle")).isEqualTo(2);
        assertThat(street.printed()).contains("prosumers.csv, line 3", "looks like community 'east'");
    }

    @Test
    void reportsWhatIsMissingAndWhatIsNobodys() throws IOException {
        street.write("prosumers.csv", "prosumer,community\nroof,all\nflat,all\nshed,all\n");
        String later = "2026-06-01 14:00,2026-06-01 15:00";
        street.write(
                "readings.csv",
                READINGS + "roof," + NOON + ",0,2\nflat," + NOON + ",3,0\nroof," + later + ",0,1\nFlat," + later
                        + ",1,0\n");
        assertThat(street.run("settle")).as(street.printed()).isZero();
        street.assertColumn(BILLS, "saving", 0.36, 0.04, 0);
        street.assertColumn(BILLS, "alone", 0.3, -0.9, 0);
        street.assertColumn(BILLS, "missing_intervals", 1, 2, 3);
        assertThat(street.lines("problems.csv"))
                .containsExactly(
                        "problem,prosumer,from,to,intervals,detail",
                        "unknown-member,Flat,2026-06-01T14:00:00+02:00,2026-06-01T15:00:00+02:00,,",
                        "no-readings,shed,2026-06-01T12:00:00+02:00,2026-06-01T15:00:00+02:00,3,",
                        "missing-readings,roof,2026-06-01T13:00:00+02:00,2026-06-01T14:00:00+02:00,1,",
                        "missing-readings,flat,2026-06-01T13:00:00+02:00,2026-06-01T15:00:00+02:00,2,");
        assertThat(street.printed()).contains("'Flat'", "'shed'", "Missing readings");
    }

    @Test
    void billsAllocationsAtFixedPricesAndSaysThatTheyDoNotBalance() throws IOException {
        street.market(UTILITY, "'allocated': {'buyPrice': 0.2, 'sellPrice': 0.18}");
        assertThat(street.run("settle", "--basis", "allocated")).isEqualTo(2);
        assertThat(street.printed()).contains("shared_import_kwh");

        street.write(
                "readings.csv",
                READINGS.strip() + ",shared_import_kwh,shared_export_kwh\nroof," + NOON + ",0,2,0,1.5\nflat," + NOON
                        + ",3,0,1,0\n");
        assertThat(street.run("settle", "--basis", "allocated"))
                .as(street.printed())
                .isZero();
        street.assertColumn(BILLS, "invoiced", 1.5 * 0.18, -0.2);
        street.assertColumn(BILLS, "saving", 1.5 * 0.08, 0.1);
        assertThat(street.printed()).contains("do not balance", "0.5 kWh");
    }

    @Test
    void withoutAUtilityItNeedsDeviationPrices() throws IOException {
        street.market();
        assertThat(street.run("settle")).isEqualTo(1);
        assertThat(street.cells("problems.csv", "problem")).containsExactly("not-billed");

        street.market("'deviation': {'buyPrice': 0.3, 'sellPrice': 0.1}");
        assertThat(street.run("settle")).as(street.printed()).isZero();
        street.assertColumn(BILLS, "invoiced", 0.56, -0.86);
        assertThat(street.cells(BILLS, "saving")).containsExactly("", "");
    }

    @Test
    void paysTheMarginBackIfTheMarketSaysSo() throws IOException {
        // Each community trades 2 kW with the other, so each operator has 0.01 * 2 * 2 to pay back.
        street.market(UTILITY, "'payback': {'margin': 'members'}");
        street.write("communities.csv", "community,elasticity\neast,0.01\nwest,0.01\n");
        street.write("prosumers.csv", "prosumer,community\nroof,east\nflat,west\n");
        assertThat(street.run("settle")).as(street.printed()).isZero();
        street.assertColumn(BILLS, "payback", 0.04, 0.04);
    }

    @Test
    void takesTheOptionsThatExplainAMeterFile() throws IOException {
        street.write("communities.csv", "community;elasticity\nall;0,01\n");
        street.write("readings.csv", "prosumer;time;net\nroof;2026-06-01 13:00;2,000\nflat;2026-06-01 13:00;-3,000\n");
        assertThat(street.run(
                        "settle",
                        "--net-column=net",
                        "--net-positive=export",
                        "--unit=kWh",
                        "--stamp=end",
                        "--minutes=60",
                        "--decimal=comma"))
                .as(street.printed())
                .isZero();
        street.assertColumn(BILLS, "saving", 0.36, 0.04);
    }

    @Test
    void refusesReadingsFromBeforeTheTariffOrWithAWrongYear() throws IOException {
        street.dearTariff("dear,2026-06-01 12:30,0.4,0.05\n");
        assertThat(street.run("settle")).isEqualTo(2);
        assertThat(street.printed()).contains("tariffs.csv, line 2", "no price for the interval from 2026-06-01T12:00");

        street.write(
                "readings.csv", READINGS + "roof," + NOON + ",0,2\nflat," + NOON.replace("2026", "2062") + ",3,0\n");
        assertThat(street.run("settle")).isEqualTo(2);
        assertThat(street.printed()).contains("is a date wrong?");
        assertThat(street.out()).doesNotExist();
    }
}
