package org.commonwatt.wam.settlement;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.stream.Stream;
import org.commonwatt.market.Interval;
import org.commonwatt.market.Tariff;
import org.commonwatt.table.TableWriter;

/** Converts the mechanism's doubles to exact decimals. Money and energy are both kept to six places. */
final class Decimals {
    static final int PLACES = 6;
    static final BigDecimal ZERO = BigDecimal.ZERO.setScale(PLACES);

    private static final BigDecimal SECONDS_PER_HOUR = BigDecimal.valueOf(3600);

    private Decimals() {}

    static BigDecimal kwh(double kw, Interval interval) {
        return money(kw, 1, interval);
    }

    /** Power × price × hours, from the numbers as they are published, rounded once. */
    static BigDecimal money(double kw, double price, Interval interval) {
        BigDecimal seconds = BigDecimal.valueOf(
                Duration.between(interval.start(), interval.end()).toSeconds());
        return of(kw).multiply(of(price)).multiply(seconds).divide(SECONDS_PER_HOUR, PLACES, RoundingMode.HALF_EVEN);
    }

    /** What the utility pays for a net export, or charges for a net import. */
    static BigDecimal atTariff(BigDecimal netKwh, Tariff tariff) {
        return netKwh.multiply(of(netKwh.signum() > 0 ? tariff.sellPrice() : tariff.buyPrice()))
                .setScale(PLACES, RoundingMode.HALF_EVEN);
    }

    static BigDecimal sum(Stream<BigDecimal> values) {
        return values.reduce(ZERO, BigDecimal::add);
    }

    /** Uses the shortest digits that identify the double. {@code BigDecimal.valueOf} does so only from Java 19 on. */
    private static BigDecimal of(double value) {
        return new BigDecimal(TableWriter.number(value));
    }
}
