package org.commonwatt.wam.settlement;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.EnumMap;
import java.util.Map;
import java.util.TreeMap;
import org.commonwatt.billing.internal.Basis;
import org.commonwatt.billing.internal.Decimals;
import org.commonwatt.billing.internal.Metering;
import org.commonwatt.market.Tariff;
import org.commonwatt.meter.internal.MeterSeries;
import org.jspecify.annotations.Nullable;

/** Adds up member-intervals into a {@link StatementLine}. */
final class LineSum {
    private final Map<Figure, BigDecimal> sums = new EnumMap<>(Figure.class);
    private final Map<String, BigDecimal> charges = new TreeMap<>();
    private final MeanPrice retailBuy = new MeanPrice();
    private final MeanPrice retailSell = new MeanPrice();
    private int intervals;
    private int missingReadings;
    private int apportionedReadings;
    private @Nullable BigDecimal meteredKwh;
    private @Nullable BigDecimal alone;
    private @Nullable BigDecimal saving;
    private @Nullable BigDecimal estimatedSaving;

    /** A sum in which every figure has six places, even if nothing is added to it. */
    static LineSum totals() {
        LineSum totals = new LineSum();
        Figure.ALL.forEach(figure -> totals.sums.put(figure, Decimals.ZERO));
        return totals;
    }

    void add(BilledInterval billed, MemberFigures member, MeterSeries readings) {
        Basis basis = billed.rule().basis();
        Metering metered = readings.metered(billed.interval());
        intervals++;
        if (metered == null) {
            missingReadings++;
        } else {
            meteredKwh = plus(meteredKwh, metered.netKwh());
            apportionedReadings += readings.isApportioned(billed.interval()) ? 1 : 0;
        }
        // On the other bases, a reading that was corrected away leaves no trace, not even in how a zero is written.
        boolean restBooked = basis == Basis.AWARDED && member.hasRestBooked();
        BigDecimal total = Decimals.ZERO;
        for (Figure figure : Figure.ALL) {
            if (member.millionths(figure) != 0 || (figure == Figure.UTILITY && restBooked)) {
                sums.merge(figure, member.get(figure), BigDecimal::add);
                total = Figure.MONEY.contains(figure) ? total.add(member.get(figure)) : total;
            }
        }
        for (Map.Entry<MemberFigures.ChargeAccount, Long> charge :
                member.charges().entrySet()) {
            BigDecimal amount = MemberFigures.decimal(charge.getValue());
            charges.merge(charge.getKey().name(), amount, BigDecimal::add);
            total = total.add(amount);
        }
        if (basis == Basis.AWARDED) {
            sums.merge(Figure.AWARDED_KWH, member.sharedKwh(), BigDecimal::add);
        }
        Tariff tariff = member.tariff();
        if (tariff == null) {
            return;
        }
        retailBuy.add(member.millionths(Figure.IMPORT_KWH), tariff.buyPrice());
        retailSell.add(member.millionths(Figure.EXPORT_KWH), tariff.sellPrice());
        if (basis == Basis.AWARDED && metered != null) {
            addSaving(total, Decimals.atTariff(metered.netKwh(), tariff).add(member.vatOnSales()));
        } else if (member.millionths(Figure.ON_METER) > 0) {
            addSaving(total, member.get(Figure.ALONE));
        } else if (basis.billsAwards()) {
            estimatedSaving = plus(
                    estimatedSaving,
                    total.subtract(Decimals.atTariff(member.sharedKwh(), tariff))
                            .subtract(member.vatOnSales()));
        }
    }

    void add(LineSum other) {
        other.sums.forEach((figure, sum) -> sums.merge(figure, sum, BigDecimal::add));
        other.charges.forEach((name, sum) -> charges.merge(name, sum, BigDecimal::add));
        retailBuy.add(other.retailBuy);
        retailSell.add(other.retailSell);
        intervals += other.intervals;
        missingReadings += other.missingReadings;
        apportionedReadings += other.apportionedReadings;
        meteredKwh = plus(meteredKwh, other.meteredKwh);
        alone = plus(alone, other.alone);
        saving = plus(saving, other.saving);
        estimatedSaving = plus(estimatedSaving, other.estimatedSaving);
    }

    StatementLine line(String label) {
        BigDecimal sharing = sum(Figure.BOUGHT).add(sum(Figure.SOLD));
        BigDecimal invoiced = sharing.add(Decimals.sum(charges.values().stream()))
                .add(sum(Figure.PAYBACK))
                .add(sum(Figure.DEVIATION))
                .add(sum(Figure.UNDELIVERED));
        return new StatementLine(
                label,
                intervals,
                missingReadings,
                apportionedReadings,
                sum(Figure.AWARDED_KWH),
                meteredKwh,
                sharing,
                // Where nothing was booked, these two are written as a bare 0, as clients have always got them.
                sums.getOrDefault(Figure.PAYBACK, BigDecimal.ZERO),
                sums.getOrDefault(Figure.UTILITY, BigDecimal.ZERO),
                invoiced.add(sum(Figure.UTILITY)),
                saving,
                estimatedSaving,
                sum(Figure.IMPORT_KWH),
                sum(Figure.EXPORT_KWH),
                sum(Figure.BOUGHT),
                sum(Figure.SOLD),
                meanPrice(sum(Figure.BOUGHT).negate(), sum(Figure.IMPORT_KWH)),
                meanPrice(sum(Figure.SOLD), sum(Figure.EXPORT_KWH)),
                charges,
                sum(Figure.DEVIATION),
                sum(Figure.UNDELIVERED),
                invoiced,
                alone,
                retailBuy.value(),
                retailSell.value());
    }

    private void addSaving(BigDecimal total, BigDecimal withRetailer) {
        alone = plus(alone, withRetailer);
        saving = plus(saving, total.subtract(withRetailer));
    }

    private BigDecimal sum(Figure figure) {
        return sums.getOrDefault(figure, Decimals.ZERO);
    }

    private static @Nullable BigDecimal meanPrice(BigDecimal money, BigDecimal kwh) {
        return kwh.signum() == 0 ? null : money.divide(kwh, Decimals.PLACES, RoundingMode.HALF_EVEN);
    }

    private static @Nullable BigDecimal plus(@Nullable BigDecimal one, @Nullable BigDecimal other) {
        return one == null ? other : other == null ? one : one.add(other);
    }
}
