package org.commonwatt.wam.settlement;

import java.io.IOException;
import java.io.Writer;
import java.util.LinkedHashMap;
import java.util.Map;
import org.commonwatt.billing.internal.Decimals;
import org.commonwatt.table.TableWriter;
import org.jspecify.annotations.Nullable;

/** A statement as CSV: one row for each line, then the totals, then the operator's account. */
final class StatementCsv {
    private StatementCsv() {}

    static void write(Statement statement, Writer out) throws IOException {
        Map<String, @Nullable Object> totals = row(statement, "total", statement.totals());
        try (TableWriter csv = new TableWriter(out, totals.keySet().toArray(String[]::new))) {
            String kind = statement.prosumer() == null ? "member" : "period";
            statement
                    .lines()
                    .forEach(line ->
                            csv.inertRow(row(statement, kind, line).values().toArray()));
            totals.put("losing_members", statement.losingMembers());
            totals.put("unallocated_kwh", statement.unallocatedKwh());
            totals.put("void_clearings", statement.voidClearings());
            totals.put("rehearsals", statement.rehearsals());
            csv.inertRow(totals.values().toArray());
            Statement.OperatorAccount operator = statement.operator();
            if (operator != null) {
                Map<String, Object> cells = Map.of(
                        "kind", "operator",
                        "label", statement.community(),
                        "currency", statement.currency(),
                        "sharing", operator.sharing(),
                        "payback", operator.payback(),
                        "wide_area", operator.wideArea(),
                        "total", operator.total(),
                        "undelivered", operator.undelivered());
                csv.inertRow(totals.keySet().stream().map(cells::get).toArray());
            }
        }
    }

    /** By column. Those of the charges come last, since their number varies. */
    private static Map<String, @Nullable Object> row(Statement statement, String kind, StatementLine line) {
        Map<String, @Nullable Object> row = new LinkedHashMap<>();
        row.put("kind", kind);
        row.put("label", line.label());
        row.put("currency", statement.currency());
        row.put("intervals", line.intervals());
        row.put("missing_readings", line.missingReadings());
        row.put("apportioned_readings", line.apportionedReadings());
        row.put("awarded_kwh", line.awardedKwh());
        row.put("metered_kwh", line.meteredKwh());
        row.put("sharing", line.sharing());
        row.put("payback", line.payback());
        row.put("utility", line.utility());
        row.put("wide_area", null);
        row.put("total", line.total());
        row.put("saving", line.saving());
        row.put("estimated_saving", line.estimatedSaving());
        row.put("basis", statement.basis());
        row.put("provisional", statement.provisional());
        row.put("shared_import_kwh", line.sharedImportKwh());
        row.put("shared_export_kwh", line.sharedExportKwh());
        row.put("bought", line.bought());
        row.put("sold", line.sold());
        row.put("mean_buy_price", line.meanBuyPrice());
        row.put("mean_sell_price", line.meanSellPrice());
        row.put("charges", Decimals.sum(line.charges().values().stream()));
        row.put("deviation", line.deviation());
        row.put("undelivered", line.undelivered());
        row.put("invoiced", line.invoiced());
        row.put("alone", line.alone());
        row.put("losing_members", null);
        row.put("unallocated_kwh", null);
        row.put("void_clearings", null);
        row.put("rehearsals", null);
        statement
                .totals()
                .charges()
                .keySet()
                .forEach(name -> row.put("charge:" + name, line.charges().getOrDefault(name, Decimals.ZERO)));
        return row;
    }
}
