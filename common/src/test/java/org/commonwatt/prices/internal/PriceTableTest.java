package org.commonwatt.prices.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.commonwatt.prices.internal.PriceFiles.assertRefused;
import static org.commonwatt.prices.internal.PriceFiles.prices;
import static org.commonwatt.prices.internal.PriceFiles.read;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PriceTableTest {
    private static final String VIENNA = "'timeZone': 'Europe/Vienna'";
    private static final List<String> TWO_HOURS = List.of("22:00-23:00 0.0855", "23:00-00:00 -0.01");
    private static final List<String> AUTUMN =
            List.of("23:00-00:00 0.001", "00:00-01:00 0.002", "01:00-02:00 0.003", "02:00-03:00 0.004");

    /** Each has the two hours around midnight of 13 January 2025 in Vienna, and needs no option. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                """
        "MTU (CET/CEST)","Day-ahead Price [EUR/MWh]","Currency","BZN|AT"
        "13.01.2025 23:00 - 14.01.2025 00:00","85.50","EUR"
        "14.01.2025 00:00 - 14.01.2025 01:00","-10.00","EUR"
        "14.01.2025 01:00 - 14.01.2025 02:00","n/e",""
        """,
                """
        MTU (UTC),Area,Sequence,Day-ahead Price (EUR/MWh),Intraday Period (UTC),Intraday Price (EUR/MWh)
        13/01/2025 22:00:00 - 13/01/2025 23:00:00,BZN|AT,Sequence 1,85.5,,7
        13/01/2025 22:00:00 - 13/01/2025 23:00:00,BZN|AT,Sequence 2,99,,7
        13/01/2025 23:00:00 - 14/01/2025 00:00:00,BZN|AT,Sequence 1,-10,,7
        """,
                """
        Datum von;Datum bis;Österreich [€/MWh] Originalauflösungen;DE/AT/LU [€/MWh] Originalauflösungen
        13.01.2025 23:00;14.01.2025 00:00;85,50;-
        14.01.2025 00:00;14.01.2025 01:00;-10,00;-
        """,
                """
        Datum;Anfang (MEZ);Ende (MEZ);Preis (ct/kWh)
        13.01.2025;23:00;00:00;8,55
        14.01.2025;00:00;01:00;-1
        Mittelwert;;;3,775
        """,
                """
        Day-ahead prices in EUR/MWh
        Time zone: Europe/Vienna

        Date,Hours,Price
        2025-01-13 00:00,23 - 00,85.5
        2025-01-14 00:00,00 - 01,-10
        """,
                "Date (GMT+1),Day Ahead Auction (AT)\n,\"Price (EUR/MWh, EUR/tCO2)\"\n2025-01-13T23:00+01:00,85.5\n2025-01-14T00:00+01:00,-10",
                "Country,Datetime (UTC),Datetime (Local),Price (EUR/MWh)\nAT,2025-01-13 22:00,2025-01-13 23:00,85.5\nAT,2025-01-13 23:00,2025-01-14 00:00,-10",
                "timestamp,value,unit\n1736809200,-1,ct/kWh\n1736805600,8.55,ct/kWh",
                "MTU (CET),Price [Currency/MWh],Currency\n13.01.2025 23:00-00:00,85.5,EUR\n14.01.2025 00:00-00:59,-10,EUR",
                "Period ending (UTC)\tUnit rate (p/kWh)\n13 Jan 2025 23:00\t8.55\n14 Jan 2025 00:00\t-1",
                "valid_from,valid_to,value_exc_vat,value_inc_vat\n2025-01-13T23:00Z,2025-01-14T00:00Z,-2,-1\n2025-01-13T22:00Z,2025-01-13T23:00Z,8,8.55",
                "2025-01-13T22:00:00Z,22:00,C,London,8.55\n2025-01-13T23:00:00Z,23:00,C,London,-1",
                "Zeit;Preis ct/kWh;Preis EUR/MWh\n2025-01-13T22:00Z;8,6;85,5\n2025-01-13T23:00Z;-1,0;-10,0",
                "Fecha;Hora (CET);Precio (€/kWh)\n13/01/2025;23;0,0855\n14/01/2025;0;-0,01",
                "Zeit;Preis\n2025-01-13T22:00Z;8,55 ct/kWh\n2025-01-13T23:00Z;-1,00 ct/kWh",
                "Exported 2025-02-01 10:00 UTC\nAll times CET\nTime,Price index (EUR/MWh)\n2025-01-13 23:00,85.5\n2025-01-14 00:00,-10",
                "Time,Price per kWh\n2025-01-13T22:00Z,£0.0855\n2025-01-13T23:00Z,-£0.01",
                "start,end,buy_price,sell_price\n2025-01-13T22:00Z,2025-01-13T23:00Z,0.0855,0\n2025-01-13T23:00Z,2025-01-14T00:00Z,-0.01,-1"
            })
    void aTableIsReadAsItsPortalMeansIt(String table) {
        assertThat(prices(table)).isEqualTo(TWO_HOURS);
        assertThat(read(table).prices().get(0).start()).isEqualTo("2025-01-13T22:00:00Z");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "26.10.2025 01:00;1\n26.10.2025 02:00;2\n26.10.2025 02:00;3\n26.10.2025 03:00;4",
                "26.10.2025 01:00;1\n26.10.2025 2A:00;2\n26.10.2025 2B:00;3\n26.10.2025 03:00;4",
                "26.10.2025 03:00;4\n26.10.2025 02:00;3\n26.10.2025 02:00;2\n26.10.2025 01:00;1",
                "26.10.2025 01:00 - 02:00;1\n26.10.2025 02:00 - 03:00;2\n26.10.2025 02:00 - 03:00;3\n26.10.2025 03:00 - 04:00;4",
                "26.10.2025 01:00 - 02:00;1\n26.10.2025 02:00 - 02:00;2\n26.10.2025 02:00 - 03:00;3\n26.10.2025 03:00 - 04:00;4",
                """
        26/10/2025 01:00:00 - 26/10/2025 02:00:00 (CEST);1
        26/10/2025 02:00:00 (CEST) - 26/10/2025 02:00:00 (CET);2
        26/10/2025 02:00:00 (CET) - 26/10/2025 03:00:00;3
        26/10/2025 03:00:00 - 26/10/2025 04:00:00;4"""
            })
    void theRepeatedHourHasTwoPrices(String rows) {
        assertThat(prices("Zeit;EUR/MWh\n" + rows, VIENNA)).isEqualTo(AUTUMN);
    }

    @Test
    void theSkippedHourMayHaveARowButNoPrice() {
        String spring =
                "Zeit;EUR/MWh\n30.03.2025 01:00 - 02:00;1\n30.03.2025 02:00 - 03:00;%s\n30.03.2025 03:00 - 04:00;2";
        assertThat(prices(spring.formatted(""), VIENNA)).containsExactly("00:00-01:00 0.001", "01:00-02:00 0.002");
        assertRefused("file, line 3: '30.03.2025 02:00' does not exist", spring.formatted("5"), VIENNA);
    }

    @Test
    void numberedHoursAreCountedFromMidnightAndTheirDayMustBeWhole() {
        String day = IntStream.rangeClosed(1, 25)
                .mapToObj(hour -> "26/10/2025;" + hour + ";" + hour)
                .collect(Collectors.joining("\n", "Data;Ora;PUN (EUR/MWh)\n", ""));
        assertThat(prices(day, VIENNA))
                .hasSize(25)
                .startsWith("22:00-23:00 0.001")
                .endsWith("22:00-23:00 0.025");
        assertRefused("has 25 hours", day.replace("\n26/10/2025;25;25", ""), VIENNA);
    }

    @Test
    void daysThatFollowOneAnotherShowTheirOrder() {
        String table = "MTU (UTC),EUR/MWh\n01/06/2025 23:00 - %s 00:00,1";
        assertThat(read(table.formatted("02/06/2025")).prices().get(0).start()).isEqualTo("2025-06-01T23:00:00Z");
        assertThat(read(table.formatted("01/07/2025")).prices().get(0).start()).isEqualTo("2025-01-06T23:00:00Z");
        assertRefused("--date-order", "MTU (UTC),EUR/MWh\n01/06/2025 10:00 - 11:00,1");
    }

    @Test
    void nothingIsGuessed() {
        String rows = "\n2025-01-13 23:00,85.5,1\n2025-01-14 00:00,-10,1";
        String unit = "'unit': 'EUR/MWh'";
        assertRefused("give --unit", "time,price,volume" + rows, VIENNA);
        assertRefused("give --unit", "time,price per kWh,volume" + rows, VIENNA);
        assertRefused("give --unit", rows.replace(",1", ""), VIENNA);
        assertRefused("give --time-zone", "time,price,volume" + rows, unit);
        assertRefused("--column", "time,AT (EUR/MWh),DE (EUR/MWh)" + rows, VIENNA);
        assertRefused("--column", "time,net (EUR/MWh),gross (ct/kWh)" + rows, VIENNA);
        assertThat(prices("time,AT,DE" + rows, VIENNA, unit, "'column': 'at'")).isEqualTo(TWO_HOURS);
        assertThat(prices(rows, VIENNA, unit, "'column': '2'")).isEqualTo(TWO_HOURS);
        assertThat(prices("time,price,volume" + rows, VIENNA, unit, "'stamp': 'end'"))
                .startsWith("21:00-22:00 0.0855");
        String areas = "HourUTC,PriceArea,SpotPriceEUR" + rows.replaceAll(",(.*),1", ",DK1,$1\n2025-01-13 23:00,DK2,0");
        assertRefused("'DK1', 'DK2'", areas, unit);
        assertThat(prices(areas, unit, "'select': 'dk1'")).containsExactly("23:00-00:00 0.0855", "00:00-01:00 -0.01");
    }

    @Test
    void whatTheFileSaysIsNotOverruled() {
        String rows = "\n2025-07-13 23:00,85.5\n2025-07-14 00:00,-10";
        assertRefused("--unit says", "time (UTC),EUR/MWh" + rows, "'unit': 'ct/kWh'");
        assertRefused("is not in", "time (UTC),price in EUR" + rows, "'unit': 'ct/kWh'");
        assertRefused("is not in", "time (UTC),price per kWh" + rows, "'unit': 'EUR/MWh'");
        assertRefused("--time-zone says", "time (UTC),EUR/MWh" + rows, VIENNA);
        assertRefused("--stamp says", "start (UTC),EUR/MWh" + rows, "'stamp': 'end'");
        assertRefused("line 3", "time,price\n2025-07-13T23:00Z,85.5 EUR/MWh\n2025-07-14T00:00Z,8 ct/kWh");
        assertRefused("is marked CET", "time,EUR/MWh" + rows.replace(":00,", ":00 CET,"));
        assertRefused("line 3", "time,price,unit\n2025-07-13T23:00Z,85.5,EUR/MWh\n2025-07-14T00:00Z,8,ct/kWh");
    }

    @Test
    void aFaultyRowIsNamed() {
        String table = "time (UTC),EUR/MWh\n2025-01-13 00:00,1\n2025-01-13 01:00,2\n";
        assertRefused("line 4, column price", table + "2025-01-13 02:00,high");
        assertRefused("line 4", table + "2025-01-13 02:00,3,5");
        assertRefused("line 4", table + "soon,3");
        assertRefused("line 4", table + ",3");
        assertRefused("overlaps that of file, line 3", table + "2025-01-13 01:00,3");
        assertRefused("no prices", "time (UTC),EUR/MWh\n");
        assertThat(PriceSummary.of(read(table + "2025-01-13 03:00,3")).gaps()).hasSize(1);
    }
}
