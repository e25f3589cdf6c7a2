package org.commonwatt.meter.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.List;
import org.commonwatt.market.BadInputException;
import org.commonwatt.table.InputFile;
import org.commonwatt.table.Packed;
import org.commonwatt.wire.Json;
import org.junit.jupiter.api.Test;

class StandardFormatsTest {
    private static final String HEAD = "100,NEM12,202601140900,X,\n";
    private static final String E1 = channel("N1", "E1", "kWh", 30);
    private static final long START = Instant.parse("2026-06-01T10:00:00Z").getEpochSecond();

    @Test
    void nem12AddsImportRegistersOfAnyLengthAndUnitOnTheMarketsClock() {
        MeterFile file =
                read(HEAD + E1 + day(13, 48, "0.5", "A") + channel("N1", "E2", "WH", 15) + day(13, 96, "100", "A")
                        + channel("N1", "B1", "kWh", 5) + day(13, 288, ".01", "A") + channel("N1", "Q1", "VArh", 30)
                        + day(13, 48, "9", "A") + "500,O,S1,20260113120000,\n900\n");

        assertTotals(file, "33.6", "2.88");
        assertThat(file.summary().from()).isEqualTo(Instant.parse("2026-01-12T14:00:00Z"));
        assertThat(file.summary().gapCount()).isZero();
        assertThat(file.readings()).allMatch(one -> one.prosumer().equals("N1"));
        assertThat(file.summary().understood().passedOver())
                .extracting(one -> one.heading() + ": " + one.meaning())
                .containsExactly("N1 Q1: reactive energy");
    }

    @Test
    void nem12KeepsEstimatesAndTakesNullAsMissing() {
        MeterFile file = read(E1 + day(13, 48, "1", "V") + "400,1,2,N,,\n400,3,5,S14,1,\n400,6,48,A,,\n"
                + channel("N1", "E2", "kWh", 30) + day(13, 48, "1", "A"));

        assertThat(file.summary().importKwh()).isEqualByComparingTo("92");
        assertThat(file.summary().missing()).isEqualTo(2);
        assertThat(file.readings().stream().map(MeterReading::estimated).limit(4))
                .containsExactly(true, true, true, false);
        assertThat(file.summary().notes()).anyMatch(note -> note.contains("may be cut off"));
    }

    @Test
    void nem12FollowsAnExchangeOfMetersWithinADay() {
        MeterFile file = read(E1 + day(13, 48, "1", "V") + "400,1,24,A\n400,25,48,N\n" + channel("N1", "E2", "kWh", 30)
                + day(13, 48, "2", "V") + "400,1,25,N\n400,26,48,A\n900");
        assertThat(file.summary().importKwh()).isEqualByComparingTo("70");
        assertThat(file.summary().missing()).isEqualTo(1);
    }

    @Test
    void nem12TakesTheLaterOfTwoIssuesOfADayAndNeverBoth() {
        String first = E1 + day(13, 48, "1", "A,,,20260114010000");
        Packed archive = new Packed()
                .with("b.csv", HEAD + E1 + day(13, 48, "2", "A,,,20260120010000") + "900")
                .with(
                        "a.zip",
                        new Packed()
                                .with("a", HEAD + first + day(14, 48, "1", "A") + "900")
                                .zip());
        assertThat(read(archive.zip(), "{}").summary().importKwh()).isEqualByComparingTo("144");
        assertThat(read(first + first).summary().importKwh()).isEqualByComparingTo("48");
        refused(first + day(13, 48, "2", "A"), "line 3: has another value than f, line 2");
    }

    @Test
    void nem12ThatASpreadsheetSavedIsRead() {
        String text = HEAD + E1 + day(13, 48, "0.25", "A") + "900\n";
        for (byte[] content : List.of(
                ("\uFEFF" + text.replace(',', ';').replace('.', ',')).getBytes(StandardCharsets.UTF_8),
                text.replace("\n", "\r\n").getBytes(StandardCharsets.UTF_16),
                Packed.workbook(false, "S\n" + text.replace(',', '|')))) {
            assertThat(read(content, "{}").summary().importKwh()).isEqualByComparingTo("12");
        }
    }

    @Test
    void anOptionSelectsOnePointOrNamesTheirMember() {
        byte[] two = bytes(E1 + day(13, 48, "1", "A") + channel("N2", "B1", "kWh", 30) + day(13, 48, "2", "A"));
        assertThat(read(two, "{}").summary().prosumers()).isEqualTo(2);
        assertTotals(read(two, "{'prosumer': 'N2', 'oneDirection': true}"), "0", "96");
        MeterFile named = read(two, "{'prosumer': 'ada'}");
        assertThat(named.ownerOf("ada")).isEqualTo(new MeterFile.Owner("ada", "N1", false));
        assertThat(named.ownerOf("N2")).isEqualTo(new MeterFile.Owner("ada", "N2", false));
        for (String option : List.of(
                "'unit': 'Wh'",
                "'stamp': 'end'",
                "'minutes': 15",
                "'importColumn': '3'",
                "'direction': 'import'",
                "'runningTotals': true")) {
            assertThatThrownBy(() -> read(two, "{" + option + "}"))
                    .hasMessageContaining("does not fit f, which is NEM12");
        }
    }

    @Test
    void faultyNem12IsRefusedAtItsLine() {
        refused(HEAD + E1 + day(13, 47, "1", "A"), "line 3: needs 48 values");
        refused(HEAD + E1 + day(13, 96, "1", "A"), "line 3: needs 48 values");
        refused(HEAD + E1 + day(32, 48, "1", "A"), "'20260132' is not a date");
        refused(HEAD + E1 + day(13, 48, "-1", "A"), "line 3: value 1: energy must be");
        refused(HEAD + E1 + day(13, 48, "1", "V") + "400,1,49,A", "line 4: names the intervals");
        refused(HEAD + E1 + "300,20260113" + ",1.25".repeat(48), "cut off");
        refused(HEAD + day(13, 48, "1", "A"), "needs a 200 before it");
        refused(HEAD + channel("N1", "E1", "kVArh", 30), "not Wh, kWh or MWh");
        refused("100,NEM13,202601140900,X,\n250,N1", "ask for NEM12");
    }

    @Test
    void greenButtonIsJoinedByLinksWhateverItsOrder() {
        String xml = feed(
                series(1, "a", 19, 72, -3, 900, "500000", "250000"),
                series(2, "g", 1, 169, 0, 900, "7"),
                series(1, "b", 1, 72, 0, 900, "100", "~300"),
                series(1, "c", 4, 72, 0, 900, "-400", "50"),
                series(1, "d", 1, 72, 0, 1800, "400"),
                series(1, "e", 1, 38, 0, 900, "400", "1200"));
        byte[] zip =
                new Packed().with("style.xslt", "<xsl:x/>").with("u.xml", xml).zip();
        MeterFile file = read(zip, "{'prosumer': 'ada'}");

        assertThat(file.readings())
                .containsExactly(
                        new MeterReading("ada", START, START + 900, 100_000, 500_000, -1, -1, false),
                        new MeterReading("ada", START + 900, START + 1800, 300_000, 250_000, -1, -1, true));
        assertThat(file.summary().understood().passedOver()).hasSize(4);
    }

    @Test
    void greenButtonsNetAndPowerBecomeEnergyByDirection() {
        String net = series(1, "n", 4, 72, 0, 900, "-400", "50");
        assertTotals(read(feed(net)), "0.05", "0.4");
        byte[] unstated = bytes(feed(series(1, "u", 0, 72, 0, 900, "30")));
        assertTotals(read(unstated, "{'direction': 'export', 'oneDirection': true}"), "0", "0.03");
        assertTotals(read(feed(net, series(1, "i", 1, 72, 0, 900, "100", "300"))), "0.4", "0.75");
        assertThat(read(feed(series(1, "p", 1, 38, 3, 900, "2"))).summary().importKwh())
                .isEqualByComparingTo("0.5");
        assertThat(read(feed(series(1, "x", 19, 72, 0, 900, "-20"))).summary().exportKwh())
                .isEqualByComparingTo("0.02");
    }

    @Test
    void greenButtonsUsagePointsAreKeptApartAndTimesMayBeImplied() {
        String xml = feed(series(1, "a", 1, 72, 0, 900, "1", "2"), series(3, "b", 1, 72, 0, 900, "3"));
        assertThat(read(xml.replaceAll("<e:timePeriod>.*?</e:timePeriod>", "")).readings())
                .extracting(one -> one.prosumer() + " " + (one.start() - START) + " " + one.imported())
                .containsExactly("1 0 1000", "1 900 2000", "3 0 3000");
    }

    @Test
    void greenButtonThatCannotBeBilledIsRefused() {
        String one = series(1, "a", 1, 72, 0, 900, "5");
        refused(feed(one.replace("Behaviour>4", "Behaviour>9")), "a running total");
        refused(feed(series(1, "a", 1, 72, 0, 86_400, "5")), "more than 60 minutes");
        refused(feed(series(1, "a", 0, 72, 0, 900, "5")), "no flowDirection");
        refused(feed(series(1, "a", 1, 72, 0, 900, "-5")), "negative import");
        refused(
                feed(one.replace("self' href='/ReadingType/a", "self' href='/x"), series(1, "b", 19, 72, 0, 900, "5")),
                "no link");
        refused("<html><body/></html>", "not a Green Button feed");
    }

    private static String channel(String nmi, String suffix, String unit, int minutes) {
        return "200,%s,E1B1,1,%s,N1,M1,%s,%d,\n".formatted(nmi, suffix, unit, minutes);
    }

    private static String day(int day, int count, String value, String quality) {
        return "300,202601" + day + ("," + value).repeat(count) + "," + quality + ",,,,\n";
    }

    /** Usage point 2 is for gas. */
    private static String feed(String... series) {
        StringBuilder points = new StringBuilder();
        for (int k = 1; k <= 3; k++) {
            points.append("""
                    <entry><link rel='self' href='/UsagePoint/%1$d'/><link rel='related' href='/of/%1$d'/><content>
                    <e:UsagePoint><e:ServiceCategory><e:kind>%2$d</e:kind></e:ServiceCategory></e:UsagePoint></content></entry>
                    """.formatted(k, k == 2 ? 1 : 0));
        }
        return "<feed xmlns='http://www.w3.org/2005/Atom' xmlns:e='http://naesb.org/espi'>" + String.join("", series)
                + points + "</feed>";
    }

    /** A value after a tilde is estimated. */
    private static String series(int point, String id, int flow, int unit, int power, int seconds, String... values) {
        StringBuilder readings = new StringBuilder();
        for (int k = 0; k < values.length; k++) {
            readings.append("""
                    <e:IntervalReading><e:ReadingQuality><e:quality>%d</e:quality></e:ReadingQuality>
                    <e:timePeriod><e:duration>%d</e:duration><e:start>%d</e:start></e:timePeriod>
                    <e:value>%s</e:value></e:IntervalReading>""".formatted(
                            values[k].startsWith("~") ? 8 : 17,
                            seconds,
                            START + (long) k * seconds,
                            values[k].replace("~", "")));
        }
        return """
                <entry><link rel='up' href='/blocks/%1$s'/><content><e:IntervalBlock>
                <e:interval><e:start>%7$d</e:start></e:interval>%8$s</e:IntervalBlock></content></entry>
                <entry><link rel='self' href='/ReadingType/%1$s'/><content><e:ReadingType>
                <e:accumulationBehaviour>4</e:accumulationBehaviour><e:flowDirection>%3$d</e:flowDirection><e:uom>%4$d</e:uom>
                <e:powerOfTenMultiplier>%5$d</e:powerOfTenMultiplier><e:intervalLength>%6$d</e:intervalLength>
                </e:ReadingType></content></entry>
                <entry><link rel='self' href='/m/%1$s'/><link rel='up' href='/of/%2$d'/><link rel='related' href='/blocks/%1$s'/>
                <link rel='related' href='/ReadingType/%1$s'/><content><e:MeterReading/></content></entry>
                """.formatted(id, point, flow, unit, power, seconds, START, readings);
    }

    private static void assertTotals(MeterFile file, String importKwh, String exportKwh) {
        assertThat(file.summary().importKwh()).isEqualByComparingTo(importKwh);
        assertThat(file.summary().exportKwh()).isEqualByComparingTo(exportKwh);
    }

    private static void refused(String text, String words) {
        assertThatThrownBy(() -> read(text))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(words);
    }

    private static byte[] bytes(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }

    private static MeterFile read(String text) {
        return read(bytes(text), "{}");
    }

    private static MeterFile read(byte[] content, String options) {
        return MeterFile.read(
                InputFile.of("f", content), Json.read(options.replace('\'', '"'), MeterOptions.class), null);
    }
}
