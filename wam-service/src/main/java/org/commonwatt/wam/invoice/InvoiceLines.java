package org.commonwatt.wam.invoice;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.commonwatt.billing.internal.Decimals;
import org.commonwatt.wam.invoice.internal.Invoice;
import org.commonwatt.wam.invoice.internal.Invoice.Item;
import org.commonwatt.wam.invoice.internal.Invoice.Line;
import org.commonwatt.wam.invoice.internal.Invoice.VatSum;
import org.commonwatt.wam.settlement.internal.MemberAccounts;
import org.jspecify.annotations.Nullable;

/** Turns exact sums into an invoice's lines. Each line is rounded once, and all else is a sum of those. */
final class InvoiceLines {
    private static final int KWH_DIGITS = 3;
    private static final Comparator<Line> ORDER = Comparator.comparing(Line::month)
            .thenComparing(Line::item)
            .thenComparing(Line::text)
            .thenComparing(Line::vatPercent);

    private final int digits;

    private record Rate(boolean onSales, BigDecimal percent) {
        static Rate of(Line line) {
            return new Rate(line.item() == Item.SOLD && line.vatPercent().signum() != 0, line.vatPercent());
        }
    }

    InvoiceLines(String currency) {
        digits = Invoice.digitsOf(currency);
    }

    static @Nullable String unitOf(Item item) {
        return switch (item) {
            case BOUGHT, SOLD, CHARGE -> "kWh";
            case FEE -> "month";
            case PAYBACK, DEVIATION, UNDELIVERED -> null;
        };
    }

    /** 20 for 20.000, and never 2E+1. */
    static BigDecimal plain(BigDecimal percent) {
        return new BigDecimal(percent.stripTrailingZeros().toPlainString());
    }

    BigDecimal round(BigDecimal money) {
        return money.setScale(digits, RoundingMode.HALF_UP);
    }

    static BigDecimal roundKwh(BigDecimal kwh) {
        return kwh.setScale(KWH_DIGITS, RoundingMode.HALF_UP);
    }

    /** A month's lines, without those that would show nothing but zeros. */
    List<Line> of(YearMonth month, MemberAccounts.Account account, List<MonthlyFee> fees) {
        return Stream.concat(
                        account.sums().entrySet().stream().map(one -> line(month, one.getKey(), one.getValue())),
                        fees.stream().map(fee -> line(month, fee)))
                .filter(line -> line.amount().signum() != 0
                        || (line.quantity() != null && line.quantity().signum() != 0))
                .sorted(ORDER)
                .toList();
    }

    /**
     * What must be added to the lines that were invoiced to give those of today. Both are rounded, so however often a
     * month is corrected, no rounding error builds up.
     */
    static List<Line> corrections(List<Line> today, List<Line> invoiced) {
        Map<Line, Line> changes = new TreeMap<>(ORDER);
        today.forEach(line -> changes.merge(line, change(line, line.quantity(), line.amount()), InvoiceLines::plus));
        invoiced.forEach(line -> changes.merge(
                line,
                change(
                        line,
                        line.quantity() == null ? null : line.quantity().negate(),
                        line.amount().negate()),
                InvoiceLines::plus));
        return changes.values().stream()
                .filter(line -> line.amount().signum() != 0)
                .toList();
    }

    /** The VAT is taken on each rate's sum, as EN 16931 does. */
    List<VatSum> vat(List<Line> lines) {
        Map<Rate, BigDecimal> nets =
                new TreeMap<>(Comparator.comparing(Rate::onSales).thenComparing(Rate::percent));
        lines.forEach(line -> nets.merge(Rate.of(line), line.amount(), BigDecimal::add));
        List<VatSum> sums = new ArrayList<>();
        nets.forEach((rate, net) -> sums.add(new VatSum(
                rate.percent(), net, round(net.multiply(rate.percent()).movePointLeft(2)), rate.onSales())));
        return sums;
    }

    BigDecimal net(List<Line> lines) {
        return round(Decimals.sum(lines.stream().map(Line::amount)));
    }

    BigDecimal gross(List<Line> lines) {
        return vat(lines).stream().map(VatSum::vat).reduce(net(lines), BigDecimal::add);
    }

    private Line line(YearMonth month, MemberAccounts.Position position, MemberAccounts.Sum sum) {
        Item item = position.item();
        String text =
                switch (item) {
                    case BOUGHT -> "Shared energy bought";
                    case SOLD -> "Shared energy sold";
                    case PAYBACK -> "Payback";
                    case DEVIATION -> "Energy beyond the share";
                    case UNDELIVERED -> "Gain on undelivered energy";
                    case CHARGE, FEE -> position.name();
                };
        BigDecimal paid = item == Item.SOLD ? sum.amount() : sum.amount().negate();
        return new Line(
                month,
                item,
                text,
                unitOf(item) == null ? null : roundKwh(sum.kwh()),
                unitOf(item),
                sum.kwh().signum() == 0 ? null : paid.divide(sum.kwh(), digits + 3, RoundingMode.HALF_UP),
                plain(position.vatPercent()),
                round(sum.amount()));
    }

    private Line line(YearMonth month, MonthlyFee fee) {
        BigDecimal price = round(fee.amount());
        return new Line(
                month, Item.FEE, fee.name(), BigDecimal.ONE, unitOf(Item.FEE), price, fee.rate(), price.negate());
    }

    private static Line plus(Line one, Line two) {
        BigDecimal quantity = one.quantity() == null || two.quantity() == null
                ? null
                : one.quantity().add(two.quantity());
        return change(one, quantity, one.amount().add(two.amount()));
    }

    private static Line change(Line to, @Nullable BigDecimal quantity, BigDecimal amount) {
        return new Line(to.month(), to.item(), to.text(), quantity, to.unit(), null, to.vatPercent(), amount);
    }
}
