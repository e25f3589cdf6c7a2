package org.commonwatt.wam.invoice;

import java.nio.charset.StandardCharsets;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.commonwatt.market.Interval;
import org.commonwatt.wam.invoice.internal.Invoice;
import org.commonwatt.wam.invoice.internal.IssuedInvoices;
import org.commonwatt.wam.settlement.internal.MemberAccounts.Holder;
import org.commonwatt.wire.Json;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** The issued invoices. The database refuses any change to them. */
@Component
class InvoiceStore implements IssuedInvoices {
    private static final String HOUSEHOLD = " from invoice where community = ? and prosumer = ? and household = ?";

    private final JdbcClient jdbc;

    /**
     * A month that is issued.
     *
     * @param span as the market's clock had it then
     */
    record IssuedMonth(YearMonth month, Interval span, String currency) {}

    /** By month, what the ledger and the fees were when its corrections were last carried. */
    record Revisions(Map<String, String> byMonth) {}

    InvoiceStore(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    @Override
    public List<Invoice> ofHousehold(String community, String prosumer, int household) {
        return jdbc.sql("select content" + HOUSEHOLD + " order by month")
                .params(community, prosumer, household)
                .query(InvoiceStore::invoice)
                .list();
    }

    @Override
    public List<Invoice> ofMonth(String community, YearMonth month) {
        return jdbc.sql("select content from invoice where community = ? and month = ? order by serial")
                .params(community, month.toString())
                .query(InvoiceStore::invoice)
                .list();
    }

    @Override
    public byte[] pdf(Invoice issued) {
        return jdbc.sql("select pdf" + HOUSEHOLD + " and month = ?")
                .params(
                        issued.community(),
                        issued.prosumer(),
                        issued.household(),
                        issued.month().toString())
                .query((row, n) -> row.getBytes(1))
                .single();
    }

    /** Oldest first. */
    List<IssuedMonth> months(String community) {
        return jdbc.sql(
                        "select month, starts_at, ends_at, currency from invoiced_month where community = ? order by month")
                .param(community)
                .query((row, n) -> new IssuedMonth(
                        YearMonth.parse(row.getString(1)),
                        new Interval(
                                row.getTimestamp(2).toInstant(),
                                row.getTimestamp(3).toInstant()),
                        row.getString(4)))
                .list();
    }

    Revisions revisions(String community) {
        return jdbc.sql("select revisions from invoiced_month where community = ? order by id desc limit 1")
                .param(community)
                .query((row, n) -> Json.read(row.getString(1), Revisions.class))
                .optional()
                .orElse(new Revisions(Map.of()));
    }

    /** Every line that was issued for a month, on its own invoices or as a correction on others. */
    Map<Holder, List<Invoice.Line>> lines(String community, YearMonth month) {
        Map<Holder, List<Invoice.Line>> lines = new HashMap<>();
        jdbc.sql(
                        "select prosumer, household, l.* from invoice i join invoice_line l on l.invoice_id = i.id where community = ? and l.month = ?")
                .params(community, month.toString())
                .query(row -> {
                    Invoice.Item item = Invoice.Item.valueOf(row.getString("item"));
                    lines.computeIfAbsent(new Holder(row.getString(1), row.getInt(2)), key -> new ArrayList<>())
                            .add(new Invoice.Line(
                                    month,
                                    item,
                                    row.getString("text"),
                                    row.getBigDecimal("quantity"),
                                    InvoiceLines.unitOf(item),
                                    null,
                                    row.getBigDecimal("vat_percent"),
                                    row.getBigDecimal("amount")));
                });
        return lines;
    }

    /** The households that have had an invoice from a community. */
    Set<Holder> recipients(String community) {
        return Set.copyOf(jdbc.sql("select distinct prosumer, household from invoice where community = ?")
                .param(community)
                .query((row, n) -> new Holder(row.getString(1), row.getInt(2)))
                .list());
    }

    /** Keeps out whoever issues for this community or this issuer, until the transaction ends. */
    void lock(String community, String issuer) {
        for (List<String> key : List.of(List.of("invoiced_month", community), List.of("invoice", issuer))) {
            jdbc.sql("select pg_advisory_xact_lock(hashtext(?), hashtext(?))")
                    .params(key)
                    .query()
                    .listOfRows();
        }
    }

    void add(String community, IssuedMonth month, Revisions revisions) {
        jdbc.sql(
                        "insert into invoiced_month (community, month, starts_at, ends_at, currency, revisions) values (?, ?, ?, ?, ?, ?)")
                .params(
                        community,
                        month.month().toString(),
                        month.span().start().atOffset(ZoneOffset.UTC),
                        month.span().end().atOffset(ZoneOffset.UTC),
                        month.currency(),
                        Json.write(revisions))
                .update();
    }

    void add(String issuer, long serial, Invoice invoice, byte[] pdf) {
        long id = jdbc.sql("""
                insert into invoice (issuer, serial, community, month, prosumer, household, content, pdf)
                values (?, ?, ?, ?, ?, ?, ?, ?) returning id""")
                .params(
                        issuer,
                        serial,
                        invoice.community(),
                        invoice.month().toString(),
                        invoice.prosumer(),
                        invoice.household(),
                        Json.write(invoice),
                        pdf)
                .query(Long.class)
                .single();
        Stream.concat(invoice.lines().stream(), invoice.corrections().stream())
                .forEach(line -> jdbc.sql("""
                        insert into invoice_line (invoice_id, month, item, text, vat_percent, amount, quantity)
                        values (?, ?, ?, ?, ?, ?, ?)""")
                        .params(
                                id,
                                line.month().toString(),
                                line.item().name(),
                                line.text(),
                                line.vatPercent(),
                                line.amount())
                        .param(line.quantity())
                        .update());
    }

    private static Invoice invoice(ResultSet row, int number) throws SQLException {
        return Json.readLenient(row.getString(1).getBytes(StandardCharsets.UTF_8), Invoice.class);
    }
}
