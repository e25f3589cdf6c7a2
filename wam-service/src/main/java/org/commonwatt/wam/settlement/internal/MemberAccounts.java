package org.commonwatt.wam.settlement.internal;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.commonwatt.market.Interval;
import org.commonwatt.wam.invoice.internal.Invoice;
import org.jspecify.annotations.Nullable;

/** The bean that reads the ledger for invoices. Calls that must agree belong in one repeatable-read transaction. */
public interface MemberAccounts {
    /** One of the households that have held an id. */
    record Holder(String prosumer, int household) implements Comparable<Holder> {
        @Override
        public int compareTo(Holder other) {
            return Comparator.comparing(Holder::prosumer)
                    .thenComparingInt(Holder::household)
                    .compare(this, other);
        }
    }

    /**
     * What is added up into one line.
     *
     * @param name a charge's; otherwise empty
     * @param vatPercent the rate that was booked on it, or 0
     */
    record Position(Invoice.Item item, String name, BigDecimal vatPercent) {}

    /**
     * Exact sums, before VAT.
     *
     * @param kwh zero where no energy goes with the money
     */
    record Sum(BigDecimal kwh, BigDecimal amount) {
        public Sum plus(Sum other) {
            return new Sum(kwh.add(other.kwh), amount.add(other.amount));
        }
    }

    /**
     * What the community bills or pays one household. With its VAT, that is a statement's {@code invoiced}.
     *
     * @param saving a statement's, plus its estimated one; absent without a retailer
     * @param days those on which it is billed
     * @param unreadAwards the intervals under {@code awarded} that lack its readings
     */
    record Account(
            Map<Position, Sum> sums,
            @Nullable BigDecimal saving,
            boolean savingEstimated,
            Map<LocalDate, Invoice.Day> days,
            int unreadAwards) {
        public static final Account EMPTY = new Account(Map.of(), null, false, Map.of(), 0);
    }

    /**
     * How far the whole market's period is booked. The counts are those of a statement.
     *
     * @param currency absent if nothing is billed
     * @param due whether new readings are still being booked
     */
    record Booked(
            @Nullable String currency,
            int unsettledClearings,
            int waitingIntervals,
            int unbilledIntervals,
            boolean due,
            int rehearsals) {}

    /** Every household with an interval that starts within {@code span}. Days are those of {@code zone}. */
    Map<Holder, Account> of(String community, Interval span, ZoneId zone);

    /** Refuses a period that was settled in more than one currency. */
    Booked booked(Interval span);

    /** The id of the newest entry for these intervals, or 0. It rises with every change to their bills. */
    long lastEntry(Interval span);

    /** The months before a time in which a community has anything billed, oldest first. */
    List<YearMonth> billedMonths(String community, Instant before, ZoneId zone);

    /** The households that were enrolled at some time of a span, as far as their last joining tells. */
    List<Holder> enrolled(String community, Interval span);
}
