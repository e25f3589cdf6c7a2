package org.commonwatt.wam.settlement;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.commonwatt.billing.internal.Basis;
import org.commonwatt.billing.internal.Charge;
import org.commonwatt.billing.internal.VatAccount;
import org.commonwatt.meter.internal.MeterSeries;
import org.commonwatt.wam.invoice.internal.Invoice;
import org.commonwatt.wam.invoice.internal.Invoice.Item;
import org.commonwatt.wam.settlement.internal.MemberAccounts.Account;
import org.commonwatt.wam.settlement.internal.MemberAccounts.Position;
import org.commonwatt.wam.settlement.internal.MemberAccounts.Sum;

/** Adds up one household's intervals into an {@link Account}. */
final class AccountSum {
    private final Map<Position, Sum> sums = new HashMap<>();
    private final Map<LocalDate, Invoice.Day> days = new HashMap<>();
    private final LineSum statement = new LineSum();
    private int unreadAwards;

    /** Of {@code charges}, only the sides count. */
    void addMoney(MemberFigures member, List<Charge> charges, VatRates vat) {
        BigDecimal none = BigDecimal.ZERO;
        add(new Position(Item.BOUGHT, "", vat.onPurchases()), member.get(Figure.IMPORT_KWH), member.get(Figure.BOUGHT));
        add(new Position(Item.SOLD, "", vat.onSales()), member.get(Figure.EXPORT_KWH), member.get(Figure.SOLD));
        add(new Position(Item.PAYBACK, "", none), none, member.get(Figure.PAYBACK));
        add(new Position(Item.DEVIATION, "", none), none, member.get(Figure.DEVIATION));
        add(new Position(Item.UNDELIVERED, "", none), none, member.get(Figure.UNDELIVERED));
        member.charges().forEach((account, amount) -> {
            String name = account.name();
            if (amount != 0 && VatAccount.named(name) == null) {
                add(
                        new Position(Item.CHARGE, name, vat.onCharge(name)),
                        member.get(chargedEnergy(member, name, charges)),
                        MemberFigures.decimal(amount));
            }
        });
    }

    void addUse(BilledInterval billed, LocalDate day, MemberFigures member, MeterSeries readings) {
        statement.add(billed, member, readings);
        days.merge(
                day,
                new Invoice.Day(day, member.get(Figure.IMPORT_KWH), member.get(Figure.EXPORT_KWH)),
                (one, two) -> new Invoice.Day(
                        day, one.boughtKwh().add(two.boughtKwh()), one.soldKwh().add(two.soldKwh())));
        if (billed.rule().basis() == Basis.AWARDED && readings.metered(billed.interval()) == null) {
            unreadAwards++;
        }
    }

    Account account() {
        StatementLine line = statement.line("");
        BigDecimal saving = Stream.of(line.saving(), line.estimatedSaving())
                .filter(Objects::nonNull)
                .reduce(BigDecimal::add)
                .orElse(null);
        return new Account(sums, saving, line.estimatedSaving() != null, days, unreadAwards);
    }

    /** The ledger does not hold a charge's side. It is in doubt only where a member both bought and sold. */
    private static Figure chargedEnergy(MemberFigures member, String name, List<Charge> charges) {
        boolean sold = member.millionths(Figure.IMPORT_KWH) == 0
                || (member.millionths(Figure.EXPORT_KWH) != 0
                        && charges.stream().anyMatch(one -> one.name().equals(name) && one.on() == Charge.Side.SOLD));
        return sold ? Figure.EXPORT_KWH : Figure.IMPORT_KWH;
    }

    private void add(Position position, BigDecimal kwh, BigDecimal amount) {
        if (kwh.signum() != 0 || amount.signum() != 0) {
            sums.merge(position, new Sum(kwh, amount), Sum::plus);
        }
    }
}
