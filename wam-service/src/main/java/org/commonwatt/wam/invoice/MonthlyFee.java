package org.commonwatt.wam.invoice;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Fault;
import org.commonwatt.market.Ids;
import org.commonwatt.wam.invoice.internal.Invoice;
import org.jspecify.annotations.Nullable;

/**
 * What each household of a community pays for a month, whatever it shares.
 *
 * @param name as invoices print it
 * @param from its first month. It holds until the next fee of this name
 * @param amount before VAT; 0 ends it
 * @param vatPercent 20 for a fifth; none if absent
 */
record MonthlyFee(
        String name,
        YearMonth from,
        BigDecimal amount,
        @Nullable BigDecimal vatPercent) {
    private static final BigDecimal MAX_AMOUNT = BigDecimal.valueOf(1_000_000_000);
    private static final BigDecimal MAX_PERCENT = BigDecimal.valueOf(100);
    /** Below every rate in use, so that a fraction such as 0.2 is not taken for a percentage. */
    private static final BigDecimal MIN_PERCENT = new BigDecimal("0.5");

    /** Those among a community's fees that are owed for a month, by name. */
    static List<MonthlyFee> owedIn(YearMonth month, List<MonthlyFee> all) {
        Map<String, MonthlyFee> newest = new TreeMap<>();
        all.stream()
                .filter(fee -> !fee.from.isAfter(month))
                .sorted(Comparator.comparing(MonthlyFee::from))
                .forEach(fee -> newest.put(fee.name, fee));
        return newest.values().stream().filter(fee -> fee.amount.signum() != 0).toList();
    }

    BigDecimal rate() {
        return vatPercent == null ? BigDecimal.ZERO : InvoiceLines.plain(vatPercent);
    }

    /** The fee as it is stored, or a refusal. */
    MonthlyFee checked(String currency) {
        List<Fault> faults = new ArrayList<>();
        Ids.check(name, "name", faults);
        if (from.getYear() < 2000 || from.getYear() > 8999) {
            faults.add(new Fault("from", "must be a month from 2000 on, such as 2030-06, not " + from));
        }
        int digits = Invoice.digitsOf(currency);
        if (amount.signum() < 0 || amount.compareTo(MAX_AMOUNT) > 0) {
            faults.add(new Fault("amount", "must be from 0 to " + MAX_AMOUNT + ", not " + amount));
        } else if (amount.stripTrailingZeros().scale() > digits) {
            faults.add(new Fault(
                    "amount", "must have at most " + digits + " decimals in " + currency + ", not " + amount));
        }
        if (vatPercent != null
                && vatPercent.signum() != 0
                && (vatPercent.compareTo(MIN_PERCENT) < 0
                        || vatPercent.compareTo(MAX_PERCENT) > 0
                        || vatPercent.stripTrailingZeros().scale() > 3)) {
            faults.add(new Fault(
                    "vatPercent",
                    "must be 0, or a percentage from 0.5 to 100 with at most three decimals, such as 20, not "
                            + vatPercent));
        }
        BadInputException.throwIfAny(faults);
        return new MonthlyFee(
                name, from, amount.stripTrailingZeros().setScale(digits, RoundingMode.UNNECESSARY), rate());
    }
}
