package org.commonwatt.wam.settlement;

import java.math.BigDecimal;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Optional;
import org.commonwatt.market.Tariff;
import org.jspecify.annotations.Nullable;

/**
 * One member in one booked clearing: a row of the view {@code member_settlement}.
 *
 * @param meteredKwh absent unless readings cover the whole interval in both directions
 * @param utilityKwh the energy booked with the utility so far, and {@code utility} the money
 */
record MemberInterval(
        long clearing,
        Instant start,
        String community,
        String prosumer,
        @Nullable Tariff tariff,
        BigDecimal awardedKwh,
        @Nullable BigDecimal meteredKwh,
        boolean apportioned,
        BigDecimal sharing,
        BigDecimal payback,
        BigDecimal utility,
        BigDecimal utilityKwh,
        int utilityPostings) {

    static MemberInterval read(ResultSet row) throws SQLException {
        return new MemberInterval(
                row.getLong("clearing_id"),
                row.getTimestamp("interval_start").toInstant(),
                row.getString("community"),
                row.getString("prosumer"),
                row.getObject("buy_price") == null
                        ? null
                        : new Tariff(row.getDouble("buy_price"), row.getDouble("sell_price")),
                row.getBigDecimal("awarded_kwh"),
                row.getBigDecimal("metered_kwh"),
                row.getBoolean("apportioned"),
                row.getBigDecimal("sharing"),
                row.getBigDecimal("payback"),
                row.getBigDecimal("utility"),
                row.getBigDecimal("utility_kwh"),
                row.getInt("utility_postings"));
    }

    /** The posting that brings what is booked with the utility into line with the readings, if it is not. */
    Optional<Posting> adjustment() {
        if (tariff == null) {
            return Optional.empty();
        }
        BigDecimal dueKwh = meteredKwh == null ? Decimals.ZERO : meteredKwh.subtract(awardedKwh);
        if (dueKwh.compareTo(utilityKwh) == 0) {
            return Optional.empty();
        }
        return Optional.of(new Posting(
                Posting.Account.MEMBER,
                Posting.Item.UTILITY,
                community,
                prosumer,
                dueKwh.subtract(utilityKwh),
                Decimals.atTariff(dueKwh, tariff).subtract(utility)));
    }
}
