package org.commonwatt.wam.invoice;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.YearMonth;
import java.util.List;
import java.util.Map;
import org.commonwatt.wam.Shared;
import org.commonwatt.wam.TestClient;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wam.invoice.internal.Invoice;
import org.commonwatt.wam.invoice.internal.InvoiceMonth;
import org.commonwatt.wam.settlement.MeteredMarket;
import org.commonwatt.wire.Json;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** The shared market with names and one issuer for both communities. Each test has months of its own. */
abstract class InvoicedMarket {
    MeteredMarket market;
    TestClient operator;

    @BeforeEach
    void enterNames(@Shared MeteredMarket shared) {
        market = shared;
        operator = shared.operator;
        name("east", "ann");
        name("west", "bob");
        Map<String, String> details = Map.of("name", "Énergie Süd", "address", "Weg 1", "iban", "AT611904300234573201");
        operator.send(
                "PUT", "/communities/east/issuer", Map.of("id", "pair", "details", details, "numberPrefix", "P/"));
        operator.send("PUT", "/communities/west/issuer", Map.of("id", "pair"));
    }

    /** Keeps other tests' days out of the months that are issued. */
    @AfterEach
    void leaveTheMonth() {
        market.beginMonth("metered");
    }

    void name(String community, String prosumer) {
        operator.send(
                "PUT", member(community, prosumer) + "/details", Map.of("name", "Café Łódź", "address", "Gasse 2"));
    }

    static String member(String community, String prosumer) {
        return "/communities/" + community + "/members/" + prosumer;
    }

    static String path(String community, YearMonth month) {
        return "/communities/" + community + "/invoices/" + month;
    }

    /** A month in which Bob buys 1 kWh from Ann, for 0.28. */
    YearMonth tradedMonth() {
        YearMonth month = market.beginMonth("metered");
        market.uploadBoth(0);
        market.catchUp();
        return month;
    }

    InvoiceMonth preview(String community, YearMonth month) {
        return Json.read(operator.text(path(community, month)), InvoiceMonth.class);
    }

    /** Read back as text, since a tree of JSON drops the zeros at a number's end. */
    List<Invoice> issue(String community, YearMonth month, String... accept) {
        operator.send("POST", path(community, month), Map.of("accept", List.of(accept)));
        return preview(community, month).invoices();
    }

    /** Adds a member, and gives a client with its key. */
    TestClient join(String community, String id) {
        operator.send("POST", "/communities/" + community + "/members", Map.of("members", List.of(Map.of("id", id))));
        return market.wam.as(market.wam.issue(Role.PROSUMER, List.of(community), List.of(id)));
    }

    void fee(String community, String amount, int vatPercent, YearMonth from) {
        operator.send(
                "POST",
                "/communities/" + community + "/fees",
                Map.of("name", "membership", "amount", new BigDecimal(amount), "vatPercent", vatPercent, "from", from));
    }

    static byte[] download(TestClient client, String path) {
        return client.client()
                .send(client.request(path), Duration.ofSeconds(60))
                .join()
                .body();
    }

    static List<String> texts(List<Invoice.Line> lines) {
        return lines.stream()
                .map(line -> line.text() + " " + line.quantity() + " " + line.vatPercent() + "% " + line.amount())
                .toList();
    }
}
