package org.commonwatt.billing.internal;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * {@link Vat} at one rate, among the charges of a bill, of the ledger or of a statement: {@code VAT 20%} for what a
 * member pays, and {@code VAT 20% on sales} for what a registered seller is paid. No other charge may have such a name.
 * So booked amounts tell their own rate, whatever is set today.
 *
 * @param on {@code BOUGHT} for a member's purchases, {@code SOLD} for its sales
 */
public record VatAccount(BigDecimal percent, Charge.Side on) {
    /** The ledger's recipient of all VAT. */
    public static final String RECIPIENT = "VAT";

    private static final String ON_SALES = " on sales";
    private static final Pattern NAME = Pattern.compile("VAT ([0-9]{1,3}(?:\\.[0-9]{1,3})?)%(" + ON_SALES + ")?");

    /** The account that a booked charge's name stands for. Absent for an ordinary charge. */
    public static @Nullable VatAccount named(String charge) {
        if (!charge.startsWith("VAT ")) {
            return null;
        }
        Matcher name = NAME.matcher(charge);
        return name.matches()
                ? new VatAccount(
                        new BigDecimal(name.group(1)), name.group(2) == null ? Charge.Side.BOUGHT : Charge.Side.SOLD)
                : null;
    }

    /** Whether a booked charge is the VAT that a registered seller is paid. */
    public static boolean isOnSales(String charge) {
        return charge.endsWith(ON_SALES) && named(charge) != null;
    }

    public String name() {
        return "VAT " + percent.stripTrailingZeros().toPlainString() + "%" + (on == Charge.Side.SOLD ? ON_SALES : "");
    }

    /** The net amount on which a sum of this VAT was booked, to within the rounding of its parts to six places. */
    public BigDecimal netOf(BigDecimal vat) {
        return vat.movePointRight(2).divide(percent, Decimals.PLACES, RoundingMode.HALF_EVEN);
    }
}
