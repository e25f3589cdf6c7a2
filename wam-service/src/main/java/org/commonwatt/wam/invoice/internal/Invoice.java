package org.commonwatt.wam.invoice.internal;

import com.fasterxml.jackson.annotation.JsonValue;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.Currency;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * All that an invoice or credit note shows. A household gets at most one from a community for a month. Money has the
 * currency's own digits and is positive when owed to the member, as in statements.
 *
 * @param number absent in a draft
 * @param file the name of its PDF, which is safe on any file system
 * @param date of issue, or of the draft, on the market's clock
 * @param dueDate by when the total is to be paid, by whichever side owes it
 * @param household counts those who have held the member's id, from 1
 * @param month the period, on the market's clock
 * @param lines those of the month itself
 * @param corrections what has changed in months that were invoiced before, oldest first
 * @param vat by rate, lowest first and sales last, over lines and corrections; what bears none has the rate 0
 * @param net the sum of lines and corrections
 * @param total net plus all VAT: the amount due
 * @param saving the month's gain against the member's retailer alone, after VAT and fixed fees; absent if unknown
 * @param savingEstimated whether some of the saving rests on awards, for lack of readings
 * @param days every day of the month, or none if no interval of it is billed
 * @param notes sentences that the document must show, such as that it bills rehearsals
 */
public record Invoice(
        @Nullable String number,
        Kind kind,
        String file,
        LocalDate date,
        LocalDate dueDate,
        Party issuer,
        Party recipient,
        String community,
        String prosumer,
        int household,
        YearMonth month,
        String currency,
        List<Line> lines,
        List<Line> corrections,
        List<VatSum> vat,
        BigDecimal net,
        BigDecimal total,
        @Nullable BigDecimal saving,
        boolean savingEstimated,
        List<Day> days,
        List<String> notes) {

    /** Which side owes the total. */
    public enum Kind {
        /** The member pays to the issuer's account, or nothing is due. */
        INVOICE,
        /** The issuer pays to the member's account. */
        CREDIT_NOTE;

        @JsonValue
        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    /** What a line is for, in the order of the lines. */
    public enum Item {
        BOUGHT,
        SOLD,
        CHARGE,
        PAYBACK,
        DEVIATION,
        UNDELIVERED,
        FEE;

        @JsonValue
        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /**
     * The issuer or the recipient. Whatever is not entered is absent, which in a draft may be everything.
     *
     * @param address its lines, as they stand under the name on a letter
     * @param iban in capitals, without spaces
     */
    public record Party(
            @Nullable String name,
            List<String> address,
            @Nullable String email,
            @Nullable String vatId,
            @Nullable String iban) {
        public static final Party UNKNOWN = new Party(null, List.of(), null, null, null);

        /** Gives nothing away, so that no log line or error can. */
        @Override
        public String toString() {
            return "Party[withheld]";
        }
    }

    /**
     * One line, before VAT.
     *
     * @param month the invoice's own, or the one that a correction is for
     * @param text what to print, such as "Shared energy bought" or a charge's name
     * @param quantity absent where there is none, as for payback; negative only in a correction
     * @param unit kWh or month; absent where the quantity is
     * @param unitPrice the mean price of one unit, whichever side pays it; absent in a correction
     * @param vatPercent such as 20, or 0 for none
     */
    public record Line(
            YearMonth month,
            Item item,
            String text,
            @Nullable BigDecimal quantity,
            @Nullable String unit,
            @Nullable BigDecimal unitPrice,
            BigDecimal vatPercent,
            BigDecimal amount) {}

    /**
     * The lines that bear one rate, and the VAT on their sum.
     *
     * @param onSales whether it is the VAT that a registered member charges on what it sold, and passes on itself
     */
    public record VatSum(BigDecimal percent, BigDecimal net, BigDecimal vat, boolean onSales) {
        public VatSum(BigDecimal percent, BigDecimal net, BigDecimal vat) {
            this(percent, net, vat, false);
        }
    }

    /** The energy that the member shared on one day. */
    public record Day(LocalDate date, BigDecimal boughtKwh, BigDecimal soldKwh) {}

    /** The decimals of money: those of ISO 4217, and two for any other unit. */
    public static int digitsOf(String currency) {
        return Currency.getAvailableCurrencies().stream()
                .filter(one -> one.getCurrencyCode().equalsIgnoreCase(currency) && one.getDefaultFractionDigits() >= 0)
                .mapToInt(Currency::getDefaultFractionDigits)
                .findAny()
                .orElse(2);
    }

    public boolean draft() {
        return number == null;
    }

    /** This draft, as it is issued. */
    public Invoice numbered(String newNumber, String newFile) {
        return new Invoice(
                newNumber,
                kind,
                newFile,
                date,
                dueDate,
                issuer,
                recipient,
                community,
                prosumer,
                household,
                month,
                currency,
                lines,
                corrections,
                vat,
                net,
                total,
                saving,
                savingEstimated,
                days,
                notes);
    }
}
