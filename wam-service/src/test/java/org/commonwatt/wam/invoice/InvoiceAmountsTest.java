package org.commonwatt.wam.invoice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.commonwatt.wam.TestClient.assertRefused;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.YearMonth;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.commonwatt.wam.TestClient;
import org.commonwatt.wam.invoice.internal.Invoice;
import org.commonwatt.wam.invoice.internal.InvoiceMonth;
import org.commonwatt.wam.settlement.internal.MemberAccounts;
import org.commonwatt.wam.settlement.internal.MemberAccounts.Position;
import org.commonwatt.wam.settlement.internal.MemberAccounts.Sum;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class InvoiceAmountsTest extends InvoicedMarket {
    private void assertAgreesWithStatement(Invoice invoice, double more) {
        double invoiced = market.statement(invoice.community(), invoice.prosumer())
                .at("/totals/invoiced")
                .asDouble();
        assertThat(invoice.total().doubleValue())
                .isCloseTo(invoiced + more, within(0.005 * (invoice.lines().size() + 1)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"awarded", "balanced", "metered"})
    void anInvoiceHoldsTheCommunitysPartAlone(String basis) {
        YearMonth month = market.beginMonth(basis);
        market.clear(0);
        market.uploadBoth(0);
        market.catchUp();

        Invoice bob = preview("west", month).invoices().get(0);

        assertThat(texts(bob.lines())).containsExactly("Shared energy bought 1.000 0% -0.28");
        assertThat(bob.lines().get(0).unitPrice()).isEqualTo("0.28000");
        assertThat(bob.saving()).isEqualTo("0.02");
        assertThat(bob.days()).hasSize(month.lengthOfMonth());
        assertThat(bob.days().get(9).boughtKwh()).isEqualTo("1.000");
        assertAgreesWithStatement(bob, 0);
    }

    @Test
    void anAllocationIsBilledInBothDirectionsWithEachChargeOnItsOwnEnergy() {
        YearMonth month = market.beginMonth("allocated");
        operator.send(
                "PUT", "/market/settlement", Map.of("from", market.at(-720), "importPrice", 0.2, "exportPrice", 0.15));
        Map<String, Object> days = Map.of("start", market.at(-720), "end", market.at(720));
        List<Map<String, Object>> charges = List.of(
                with(days, Map.of("name", "grid", "on", "bought", "perKwh", 0.03)),
                with(days, Map.of("name", "service", "on", "sold", "perKwh", 0.01)));
        operator.send("POST", "/charges", Map.of("charges", charges));
        Map<String, Object> reading = with(
                Map.of("prosumer", "bob", "start", market.at(0), "end", market.at(30)),
                Map.of("importKwh", 9, "exportKwh", 4, "sharedImportKwh", 5, "sharedExportKwh", 2));
        operator.send("POST", "/communities/west/readings", Map.of("readings", List.of(reading)));
        market.settle();

        Invoice bob = preview("west", month).invoices().get(0);

        assertThat(texts(bob.lines()))
                .containsExactly(
                        "Shared energy bought 5.000 0% -1.00",
                        "Shared energy sold 2.000 0% 0.30", "grid 5.000 0% -0.15", "service 2.000 0% -0.02");
        assertAgreesWithStatement(bob, 0);
    }

    @Test
    void paybackHasALineOfItsOwn() {
        YearMonth month = market.beginMonth("metered");
        operator.send("PUT", "/market/settlement", Map.of("margin", "members", "rent", "members"));
        market.uploadBoth(0);
        market.catchUp();

        // The margin of 0.02, and half of the rent of 0.12.
        assertThat(texts(preview("west", month).invoices().get(0).lines()))
                .containsExactly("Shared energy bought 1.000 0% -0.28", "Payback null 0% 0.08");
    }

    @Test
    void aMonthEndsAtTheMarketsMidnight() {
        YearMonth month = market.beginMonth("metered");
        Instant midnight = month.plusMonths(1)
                .atDay(1)
                .atStartOfDay(ZoneId.of("Europe/Vienna"))
                .toInstant();
        int minutes = (int) Duration.between(market.at(0), midnight).toMinutes();
        List.of(-30, 0, 30).forEach(offset -> market.uploadBoth(minutes + offset));
        market.catchUp();
        market.beginMonth("metered");

        assertThat(preview("west", month).invoices().get(0).total()).isEqualTo("-0.28");
        InvoiceMonth next = preview("west", month.plusMonths(1));
        assertThat(next.invoices().get(0).total()).isEqualTo("-0.56");
        assertThat(next.warnings()).singleElement().asString().contains("billed but not issued");
    }

    @Test
    void chargesAndFeesBearTheirOwnVat() {
        YearMonth month = market.beginMonth("metered");
        Map<String, Object> days = Map.of("start", market.at(-720), "end", market.at(720));
        List<Map<String, Object>> charges = List.of(
                with(days, Map.of("name", "grid", "on", "bought", "perKwh", 0.03)),
                with(days, Map.of("name", "levy", "on", "bought", "perKwh", 0.01)));
        operator.send("POST", "/charges", Map.of("charges", charges));
        vat(with(days, Map.of("percent", 20, "charges", List.of("grid"), "sellers", List.of("ann"))));
        IntStream.range(0, 10).forEach(k -> market.uploadBoth(30 * k));
        market.catchUp();
        fee("west", "2.50", 10, month);
        fee("west", "0", 0, month.plusMonths(1));

        Invoice bob = preview("west", month).invoices().get(0);
        Invoice ann = preview("east", month).invoices().get(0);

        // The most worth paying is (0.30 - 0.01) / 1.2 - 0.03 a kWh, and the price lies 0.02 below that.
        assertThat(texts(bob.lines()))
                .containsExactly(
                        "Shared energy bought 10.000 20% -1.92",
                        "grid 10.000 20% -0.30", "levy 10.000 0% -0.10", "membership 1 10% -2.50");
        assertThat(bob.vat())
                .map(sum -> sum.percent() + "% " + sum.net() + " " + sum.vat())
                .containsExactly("0% -0.10 0.00", "10% -2.50 -0.25", "20% -2.22 -0.44");
        assertThat(bob.total()).isEqualTo("-5.51");
        assertThat(bob.saving()).isEqualTo("-2.51");
        assertAgreesWithStatement(bob, -2.75);
        assertThat(ann.vat()).singleElement().matches(Invoice.VatSum::onSales);
        assertThat(ann.total()).isEqualTo("1.44");
        assertAgreesWithStatement(ann, 0);

        // What is booked counts, until it is repriced.
        vat(with(days, Map.of("percent", 10, "charges", List.of("levy"))));
        assertThat(issue("west", month).get(0).lines()).isEqualTo(bob.lines());
        operator.send("POST", "/repricings", Map.of("from", market.at(-720), "to", market.at(720), "reason", "a slip"));
        market.catchUp();
        double repriced = market.statement("west", "bob").at("/totals/invoiced").asDouble();
        fee("west", "0", 0, month);
        Invoice next = issue("west", market.beginMonth("metered")).get(0);
        assertThat(texts(next.corrections()))
                .contains("grid -10.000 20% 0.30", "grid 10.000 0% -0.30", "membership -1 10% 2.50");
        assertThat(bob.total().add(next.total()).doubleValue()).isCloseTo(repriced, within(0.02));
    }

    @Test
    void aCorrectionReachesAHouseholdThatHasLeftAndNotTheNextUnderItsId() {
        TestClient first = join("west", "flat");
        name("west", "flat");
        YearMonth month = market.beginMonth("metered");
        Instant traded = market.at(0);
        market.upload("east", "ann", traded, 2);
        market.upload("west", "bob", traded, 0);
        market.upload("west", "flat", traded, -2.5);
        market.catchUp();
        String own = member("west", "flat") + "/invoices";
        assertRefused(404, () -> first.get(own + "/" + month));
        Invoice issued = issue("west", month).get(1);
        assertThat(issued.total()).isEqualTo("-0.28");
        assertThat(download(first, own + "/" + month)).isEqualTo(download(operator, own + "/" + month));
        assertRefused(403, () -> first.get(member("west", "bob") + "/invoices/" + month));
        assertRefused(403, () -> first.get(path("west", month) + "/zip"));

        operator.send("PUT", member("west", "flat") + "/details", Map.of("name", "", "address", ""));
        operator.send("DELETE", member("west", "flat"), null);
        market.upload("west", "flat", traded, 0);
        market.catchUp();
        YearMonth later = tradedMonth();
        TestClient second = join("west", "flat");
        try {
            assertThat(preview("west", later).warnings()).anyMatch(text -> text.endsWith("by their id: flat."));
            Invoice credit = issue("west", later).get(1);

            assertThat(credit.household()).isOne();
            assertThat(credit.lines()).isEmpty();
            assertThat(texts(credit.corrections())).containsExactly("Shared energy bought -1.000 0% 0.28");
            assertThat(credit.corrections().get(0).month()).isEqualTo(month);
            assertThat(preview("west", month).invoices().get(1)).isEqualTo(issued);
            assertThat(preview("west", later.plusMonths(1)).invoices()).isEmpty();
            assertThat(second.items(own)).isEmpty();
            assertRefused(404, () -> second.get(own + "/" + month));
            assertRefused(403, () -> second.get(own + "/" + month + "?household=1"));
            assertThat(operator.items(own + "?household=1")).hasSize(2);
        } finally {
            operator.send("DELETE", member("west", "flat"), null);
        }
    }

    @ParameterizedTest
    @CsvSource({"EUR, -1.01, -2.42", "JPY, -1, -2", "KWD, -1.005, -2.412", "credits, -1.01, -2.42"})
    void moneyHasItsCurrencysDigitsAndAddsUp(String currency, String line, String total) {
        Sum sum = new Sum(BigDecimal.TEN, new BigDecimal("-1.005100"));
        BigDecimal rate = BigDecimal.valueOf(20);
        Map<Position, Sum> sums = Map.of(
                new Position(Invoice.Item.BOUGHT, "", rate), sum, new Position(Invoice.Item.CHARGE, "grid", rate), sum);
        InvoiceLines rounding = new InvoiceLines(currency);

        List<Invoice.Line> lines = rounding.of(
                YearMonth.of(2030, 6), new MemberAccounts.Account(sums, null, false, Map.of(), 0), List.of());

        assertThat(lines).map(one -> one.amount().toString()).containsExactly(line, line);
        assertThat(rounding.gross(lines)).isEqualTo(total);
    }

    @Test
    void aFeeThatCouldBeMisreadIsRefused() {
        YearMonth month = YearMonth.of(2990, 1);
        assertRefused(400, () -> fee("west", "2.505", 0, month));
        assertRefused(400, () -> fee("west", "-2", 0, month));
        assertRefused(400, () -> fee("west", "2", 120, month));
        assertRefused(404, () -> fee("east", "0", 0, month));
    }

    @Test
    void idsThatLookAlikeGetFilesOfTheirOwn() {
        assertThat(Stream.of("a b", "a-b", "A-b", "a/b", "ä b", "../..", "家").map(id -> InvoiceFiles.name("1", id, 1)))
                .doesNotHaveDuplicates()
                .allMatch(name -> name.matches("1_[a-z0-9_-]+\\.pdf"));
    }

    private void vat(Map<String, Object> setting) {
        operator.send("POST", "/vat", Map.of("vat", List.of(setting), "replace", true));
    }

    private static Map<String, Object> with(Map<String, Object> one, Map<String, Object> more) {
        Map<String, Object> both = new HashMap<>(one);
        both.putAll(more);
        return both;
    }
}
