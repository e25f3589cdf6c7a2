package org.commonwatt.wam.settlement;

import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import org.commonwatt.table.TableWriter;
import org.jspecify.annotations.Nullable;

/**
 * What a member, or all of a community's members, are owed for a period.
 *
 * @param complete whether every cleared interval is booked and has all its readings
 * @param unsettledClearings cleared, but not booked yet
 * @param unclearedIntervals failed, missed or without a solution; the utility bills those as usual, outside this statement
 * @param operator a community's own account
 */
record Statement(
        String community,
        @Nullable String prosumer,
        @Nullable Instant from,
        @Nullable Instant to,
        String currency,
        ZoneId timeZone,
        boolean complete,
        int unsettledClearings,
        int unclearedIntervals,
        StatementLine totals,
        List<StatementLine> lines,
        @Nullable OperatorAccount operator) {

    /**
     * A community operator's money, positive if it is owed to the operator.
     *
     * @param wideArea its net export, at the base price
     * @param sharing its members' awards, at the sharing price
     * @param payback margin paid back to members
     * @param total the margin that it keeps
     */
    record OperatorAccount(BigDecimal wideArea, BigDecimal sharing, BigDecimal payback, BigDecimal total) {}

    /** One row for each line, then the totals, then the operator's account. */
    void writeCsv(Writer out) throws IOException {
        try (TableWriter csv = new TableWriter(
                out,
                "kind",
                "label",
                "currency",
                "intervals",
                "missing_readings",
                "apportioned_readings",
                "awarded_kwh",
                "metered_kwh",
                "sharing",
                "payback",
                "utility",
                "wide_area",
                "total",
                "saving",
                "estimated_saving")) {
            lines.forEach(line -> write(csv, prosumer == null ? "member" : "period", line));
            write(csv, "total", totals);
            if (operator != null) {
                csv.inertRow(
                        "operator",
                        community,
                        currency,
                        null,
                        null,
                        null,
                        null,
                        null,
                        operator.sharing(),
                        operator.payback(),
                        null,
                        operator.wideArea(),
                        operator.total(),
                        null,
                        null);
            }
        }
    }

    private void write(TableWriter csv, String kind, StatementLine line) {
        csv.inertRow(
                kind,
                line.label(),
                currency,
                line.intervals(),
                line.missingReadings(),
                line.apportionedReadings(),
                line.awardedKwh(),
                line.meteredKwh(),
                line.sharing(),
                line.payback(),
                line.utility(),
                null,
                line.total(),
                line.saving(),
                line.estimatedSaving());
    }
}
