package org.commonwatt.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.commonwatt.cli.Street.CHARGES;
import static org.commonwatt.cli.Street.TARIFFS;
import static org.commonwatt.cli.Street.UTILITY;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ScenarioPricesTest {
    private Street street;

    @BeforeEach
    void scenario(@TempDir Path root) throws IOException {
        street = new Street(root);
    }

    @ParameterizedTest
    @ValueSource(strings = {"fast", "paper"})
    void clearBidsAndReportsOnEachMembersOwnTerms(String algorithm) throws IOException {
        // The flat pays up to 0.4 - 0.04, and so takes the roof's 2 kW at 0.34.
        street.market(UTILITY, CHARGES);
        street.dearTariff("dear,,0.4,0.05\n");
        assertThat(street.run("clear", "--algorithm", algorithm, "--tolerance", "0.00001"))
                .as(street.printed())
                .isZero();
        street.assertColumn("communities.csv", "sharing_price", 0.34);
        street.assertColumn("savings.csv", "alone_cost", -0.2, 1.2);
        street.assertColumn("savings.csv", "saving", 0.46, 0.04);
        assertThat(street.printed())
                .contains("0.50 EUR to prosumers", "0.10 EUR to the recipients", "perfect forecasts");
    }

    @Test
    void nobodyResellsACheapRetailersEnergy() throws IOException {
        street.write("tariffs.csv", TARIFFS + "cheap,,0.15,0.1\n");
        street.write("prosumers.csv", "prosumer,community,demand_kw,tariff\nidle,all,0,cheap\nflat,all,3,\n");
        assertThat(street.run("clear", "--tolerance", "0.00001"))
                .as(street.printed())
                .isZero();
        street.assertColumn("prosumers.csv", "shared_kw", 0, 0);
    }

    @Test
    void eachIntervalOfTheProfilesHasItsOwnPrices() throws IOException {
        street.dearTariff("dear,2026-06-01 12:00,0.4,0.05\ndear,2026-06-01 13:00,0.5,0.05\n");
        assertThat(street.run("clear")).isEqualTo(2);
        assertThat(street.printed()).contains("tariffs.csv, line 2", "no profiles.csv");

        String profiles =
                "time,prosumer,demand_kw,max_generation_kw\n2026-06-01 12:00,roof,0,2\n2026-06-01 13:00,roof,0,2\n";
        street.write("profiles.csv", profiles);
        assertThat(street.run("clear")).as(street.printed()).isZero();
        street.assertColumn("communities.csv", "sharing_price", 0.38, 0.48);
        street.assertColumn("savings.csv", "alone_cost", -0.4, 2.7);

        street.write("profiles.csv", profiles + "2026-06-01 11:00,roof,0,2\n");
        assertThat(street.run("clear")).isEqualTo(2);
        assertThat(street.printed()).contains("tariffs.csv, line 2", "no price for the interval from 2026-06-01T11:00");
    }

    @ParameterizedTest
    @ValueSource(strings = {"compare", "study"})
    void whatCannotTakeThemSaysSo(String command) throws IOException {
        street.market(UTILITY, CHARGES);
        assertThat(street.run(command)).isEqualTo(2);
        assertThat(street.printed()).contains("market.json, line 3", command + " needs one tariff");

        street.market(UTILITY);
        street.dearTariff("dear,,0.4,0.05\n");
        assertThat(street.run(command)).isEqualTo(2);
        assertThat(street.printed()).contains("column tariff", command + " needs one tariff");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            dear,,,0.05                                         | tariffs.csv, line 2, column buy_price  | is blank
            dear,,0.4,                                          | tariffs.csv, line 2, column sell_price | is blank
            dear,,0.4,0.5                                       | tariffs.csv, line 2, column sell_price | is above buy_price
            dear,soon,0.4,0.1                                   | tariffs.csv, line 2, column start      | soon
            dear,,0.4,0.1/dear,,0.5,0.1                         | tariffs.csv, line 3, column start      | already, on line 2
            dear,2026-06-01,1,0/dear,2026-05-31T22:00Z,2,0      | tariffs.csv, line 3, column start      | already, on line 2
            dear,,0.4,0.1/Dear,2026-06-01,0.5,0.1               | tariffs.csv, line 3, column tariff     | looks like tariff
            Dear,,0.4,0.1                                       | prosumers.csv, line 3, column tariff   | did you mean
            """)
    void aFaultyTariffIsRefusedWithItsPlace(String rows, String place, String cause) throws IOException {
        street.dearTariff(rows.replace('/', '\n') + "\n");
        assertThat(street.run("clear")).isEqualTo(2);
        assertThat(street.printed()).contains(place, cause);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'charges': [{'name': 'a', 'on': 'sold'}]                                        | key perKwh is missing
            'charges': [{'name': 'a', 'on': 'sold', 'perKwh': null}]                        | needs a value
            'charges': [{'name': 'a', 'on': 'sold', 'perKwh': -1}]                          | must be from 0
            'charges': [{'name': 'a', 'on': 'both', 'perKwh': 1}]                           | [bought, sold]
            'charges': [{'name': 'a', 'on': 'sold', 'perKwh': 1, 'until': '2026-01-01'}]    | key until: is unknown
            'charges': [{'name': 'a', 'on': 'sold', 'perKwh': 1, 'start': 'May'}]            | key start
            'charges': [{'name': 'a', 'on': 'sold', 'perKwh': 1, 'start': '2026-01-01', 'end': '2026-01-01'}] | must be after start
            'charges': [{'name': 'a', 'on': 'sold', 'perKwh': 1}, {'name': 'a', 'on': 'sold', 'perKwh': 2}] | overlaps
            'charges': [0.04]                                                               | must be an object
            'charges': {'name': 'a'}                                                        | must be a list
            'charge': []                                                                    | did you mean charges
            'deviation': {'buyPrice': 1, 'sellPrice': 0}                                    | without a utility
            'allocated': {'buyPrice': 1, 'sellPrice': 2}                                    | is above
            'allocated': {'buyPrice': 1}                                                    | key sellPrice is missing
            'payback': {'margin': 'all'}                                                    | [keep, members]
            """)
    void aFaultyKeyIsRefusedWithItsLine(String key, String cause) throws IOException {
        street.market(UTILITY, key);
        assertThat(street.run("clear")).isEqualTo(2);
        assertThat(street.printed()).contains("market.json, line 3", cause);
    }
}
