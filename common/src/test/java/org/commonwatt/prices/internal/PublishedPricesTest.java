package org.commonwatt.prices.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.commonwatt.prices.internal.PriceFiles.assertRefused;
import static org.commonwatt.prices.internal.PriceFiles.prices;
import static org.commonwatt.prices.internal.PriceFiles.read;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.commonwatt.table.InputFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PublishedPricesTest {
    private static final String CARRIED = "<curveType>A03</curveType>";
    private static final String HOUR = period("2025-10-25T22:00Z", "2025-10-25T23:00Z", "PT60M", "1=80");

    @Test
    void entsoeCarriesAPriceOnToTheEndOfADayOfAnyLength() {
        PriceSummary day = PriceSummary.of(
                read(entsoe(CARRIED + period("2025-10-25T22:00Z", "2025-10-26T23:00Z", "PT15M", "1=100", "76=-20"))));
        assertThat(day.count()).isEqualTo(100);
        assertThat(day.meanPerKwh()).isCloseTo(0.07, within(1e-12));
        assertThat(day.currency()).isEqualTo("EUR");
    }

    @Test
    void theMeanOfMixedResolutionsIsWeightedByTime() {
        String halves = period("2025-10-25T23:00Z", "2025-10-26T00:00Z", "PT30M", "2=30", "1=10");
        assertThat(prices(entsoe(halves + HOUR)))
                .containsExactly("22:00-23:00 0.08", "23:00-23:30 0.01", "23:30-00:00 0.03");
        assertThat(PriceSummary.of(read(entsoe(halves, HOUR))).meanPerKwh()).isCloseTo(0.05, within(1e-12));
    }

    @Test
    void aListOfEveryPositionCarriesNothingOn() {
        assertThat(prices(entsoe(period("2025-10-25T22:00Z", "2025-10-26T01:00Z", "PT60M", "1=10", "3=30"))))
                .containsExactly("22:00-23:00 0.01", "00:00-01:00 0.03");
    }

    @Test
    void onlyTheCoupledDayAheadAuctionOfOneAreaIsRead() {
        String sequence = "<classificationSequence_AttributeInstanceComponent.position>%d"
                + "</classificationSequence_AttributeInstanceComponent.position>";
        String other = HOUR.replace("80", "99");
        String exaa = sequence.replace("%d", "2") + other;
        String intraday = "<contract_MarketAgreement.type>A07</contract_MarketAgreement.type>" + other;
        assertThat(prices(entsoe(exaa, intraday, sequence.replace("%d", "1") + HOUR)))
                .containsExactly("22:00-23:00 0.08");
        assertRefused("EXAA", entsoe(exaa));
        String areas =
                entsoe("<in_Domain.mRID>N</in_Domain.mRID>" + HOUR, "<in_Domain.mRID>S</in_Domain.mRID>" + other);
        assertRefused("'N', 'S'; name one with --select", areas);
        assertThat(prices(areas, "'select': 'S'")).containsExactly("22:00-23:00 0.099");
    }

    @Test
    void aDocumentThatDoesNotAddUpIsRefused() {
        assertThat(prices(entsoe(HOUR, HOUR))).as("a repeat").hasSize(1);
        assertRefused("overlaps", entsoe(HOUR, HOUR.replace("80", "81")));
        assertRefused("beyond the 1", entsoe(HOUR.replace("<position>1", "<position>2")));
        assertRefused(
                "position 1", entsoe(CARRIED + HOUR.replace("PT60M", "PT30M").replace("n>1<", "n>2<")));
        assertRefused("no whole number", entsoe(HOUR.replace("23:00Z", "23:10Z")));
        assertRefused("split the file", entsoe(CARRIED + HOUR.replace("2025-10-25T23", "2125-10-25T23")));
        assertRefused("'8O' is not a valid price.amount", entsoe(HOUR.replace("80", "8O")));
        assertRefused("A44", entsoe(HOUR).replace("A44", "A25"));
        assertRefused("cut off", entsoe(HOUR).replace("</Publication_MarketDocument>", ""));
        assertRefused("DOCTYPE", "<!DOCTYPE x [<!ENTITY e 'text'>]>" + entsoe(HOUR));
        assertRefused("--unit says", entsoe(HOUR), "'unit': 'ct/kWh'");
    }

    @Test
    void theDocumentsOfAnArchiveAreJoined() throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(packed)) {
            for (String day : List.of("25", "24")) {
                zip.putNextEntry(new ZipEntry(day + ".xml"));
                zip.write(entsoe(HOUR.replace("10-25", "10-" + day)).getBytes(StandardCharsets.UTF_8));
            }
        }
        assertThat(PriceFile.read(InputFile.of("zip", packed.toByteArray()), PriceOptions.DETECT, null, null)
                        .prices())
                .extracting(price -> price.start().toString())
                .containsExactly("2025-10-24T22:00:00Z", "2025-10-25T22:00:00Z");
    }

    @Test
    void awattarHasMillisecondsAndAUnitInEachRow() {
        String row = "{\"start_timestamp\": 1746914400000, \"end_timestamp\": 1746918000000, \"marketprice\": -67.04,"
                + " \"unit\": \"Eur/MWh\"}";
        assertThat(prices("\uFEFF {\"data\": [" + row + "]}")).containsExactly("22:00-23:00 -0.06704");
        assertRefused("data[1].unit", "{\"data\": [" + row + "," + row.replace("MWh", "kWh") + "]}");
        assertRefused("outside the years", "{\"data\": [" + row.replace("000,", ",") + "]}");
        assertRefused("data[0].marketprice", "{\"data\": [" + row.replace("-67.04", "null") + "]}");
        assertRefused("no prices", "{\"data\": []}");
    }

    @Test
    void octopusHasPenceWithVatNewestFirstAndPaymentMethods() {
        String rates = """
                {"next": "page 2", "results": [
                 {"value_exc_vat": 20, "value_inc_vat": 21, "valid_from": "2026-01-01T01:00:00Z", "valid_to": null,
                  "payment_method": "DIRECT_DEBIT"},
                 {"value_exc_vat": 40, "value_inc_vat": 42, "valid_from": "2026-01-01T01:00:00Z", "valid_to": null,
                  "payment_method": "NON_DIRECT_DEBIT"},
                 {"value_exc_vat": -2, "value_inc_vat": -2.1, "valid_from": "2026-01-01T00:30:00Z",
                  "valid_to": "2026-01-01T01:00:00Z", "payment_method": null}]}""";
        String debit = "'select': 'direct_debit'";
        assertRefused("--select", rates);
        assertThat(prices(rates, debit)).containsExactly("00:30-01:00 -0.021", "01:00- 0.21");
        assertThat(prices(rates, debit, "'column': 'value_exc_vat'")).endsWith("01:00- 0.2");
        assertThat(PriceSummary.of(read(rates, debit)).warnings())
                .singleElement()
                .asString()
                .contains("one page");
    }

    @Test
    void energyChartsTakesItsStepsFromNeighboursAndLeavesGaps() {
        String times = Stream.of(0, 60, 120, 180, 195, 210, 240, 255)
                .map(minute -> Long.toString(1_767_225_600L + 60L * minute))
                .collect(Collectors.joining(","));
        String answer = "{\"unix_seconds\": [" + times
                + "], \"price\": [10, null, 30, 40, 50, 60, 70, 80], \"unit\": \"EUR / MWh\"}";
        assertThat(prices(answer))
                .containsExactly(
                        "00:00-01:00 0.01",
                        "02:00-03:00 0.03",
                        "03:00-03:15 0.04",
                        "03:15-03:30 0.05",
                        "03:30-03:45 0.06",
                        "04:00-04:15 0.07",
                        "04:15-04:30 0.08");
        assertThat(PriceSummary.of(read(answer)).gaps()).hasSize(2);
        assertRefused("8 times, but 7 prices", answer.replace("10, null", "10"));
        assertRefused("give --unit", answer.replace("\"unit\"", "\"note\""));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Day-ahead Price [EUR/MWh]|EUR|-3
            Deutschland/Luxemburg [€/MWh] Originalauflösungen|EUR|-3
            price_eur_per_mwh|EUR|-3
            priceEurPerKwh|EUR|0
            Preis (ct/kWh)|EUR|-2
            Prix c€/kWh|EUR|-2
            Preis in EUR Cent pro kWh|EUR|-2
            Price (euro cents/kWh)|EUR|-2
            Unit rate (p/kWh)|GBP|-2
            £/MWh|GBP|-3
            Pris (öre/kWh)|SEK|-2
            NOK øre/kWh|NOK|-2
            Rp./kWh|CHF|-2
            """)
    void aUnitIsFoundInAHeading(String heading, String currency, int exponent) {
        PriceUnit unit = PriceUnit.of(heading, "");
        assertThat(unit.currency()).isEqualTo(currency);
        assertThat(unit.exponent()).isEqualTo(exponent);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"Price", "Price per kWh", "EUR", "Volume (MWh)", "EUR/MW", "0.01 EUR/MWh", "ct/kWh or EUR/MWh"})
    void halfAUnitIsNone(String heading) {
        assertThat(PriceUnit.in(heading)).isNull();
    }

    @Test
    void pricesMustBeInTheMarketsCurrency() {
        PriceUnit.of("ct/kWh", "").requireCurrency("EUR", "");
        PriceUnit.of("$/MWh", "").requireCurrency("AUD", "");
        assertThatThrownBy(() -> PriceUnit.of("p/kWh", "").requireCurrency("EUR", "file"))
                .hasMessageContaining("in GBP, but the market's currency is EUR");
    }

    private static String entsoe(String... series) {
        return Stream.of(series)
                .map(one -> "<TimeSeries><currency_Unit.name>EUR</currency_Unit.name>"
                        + "<price_Measure_Unit.name>MWH</price_Measure_Unit.name>" + one + "</TimeSeries>\n")
                .collect(Collectors.joining(
                        "",
                        "<Publication_MarketDocument xmlns='urn:x:7:0'><type>A44</type>",
                        "</Publication_MarketDocument>"));
    }

    private static String period(String start, String end, String resolution, String... points) {
        return Stream.of(points)
                .map(point -> "<Point><position>" + point.replace("=", "</position><price.amount>")
                        + "</price.amount></Point>")
                .collect(Collectors.joining(
                        "",
                        "<Period><timeInterval><start>" + start + "</start><end>" + end
                                + "</end></timeInterval><resolution>" + resolution + "</resolution>",
                        "</Period>"));
    }
}
