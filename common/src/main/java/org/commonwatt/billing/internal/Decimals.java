package org.commonwatt.billing.internal;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.stream.Stream;
import org.commonwatt.market.Interval;
import org.commonwatt.market.Tariff;
import org.commonwatt.table.TableWriter;

/** Converts the mechanism's doubles to exact decimals. Money and energy are both kept to six places. */
public final class Decimals {
    public static final int PLACES = 6;
    public static final BigDecimal ZERO = BigDecimal.ZERO.setScale(PLACES);

    private static final BigDecimal SECONDS_PER_HOUR = BigDecimal.valueOf(3600);

    private Decimals() {}

    public static BigDecimal kwh(double kw, Interval interval) {
        return money(kw, 1, interval);
    }

    /** Power × price × hours, from the numbers as they are published, rounded once. */
    static BigDecimal money(double kw, double price, Interval interval) {
        if (kw == 0) {
            return ZERO;
        }
        BigDecimal seconds = BigDecimal.valueOf(
                Duration.between(interval.start(), interval.end()).toSeconds());
        return of(kw).multiply(of(price)).multiply(seconds).divide(SECONDS_PER_HOUR, PLACES, RoundingMode.HALF_EVEN);
    }

    /** Energy × price, rounded once. */
    static BigDecimal money(BigDecimal kwh, double price) {
        return kwh.signum() == 0 ? ZERO : kwh.multiply(of(price)).setScale(PLACES, RoundingMode.HALF_EVEN);
    }

    /** What a retailer pays for a net export, or charges for a net import. */
    public static BigDecimal atTariff(BigDecimal netKwh, Tariff tariff) {
        return money(netKwh, netKwh.signum() > 0 ? tariff.sellPrice() : tariff.buyPrice());
    }

    public static BigDecimal sum(Stream<BigDecimal> values) {
        return values.reduce(ZERO, BigDecimal::add);
    }

    /** Uses the shortest digits that identify the double. {@code BigDecimal.valueOf} does so only from Java 19 on. */
    private static BigDecimal of(double value) {
        // Tariffs, charges and readings have few digits, and need not be printed and parsed.
        double millionths = Math.rint(value * 1e6);
        if (Math.abs(value) < 1e9 && millionths / 1e6 == value) {
            return BigDecimal.valueOf((long) millionths, PLACES);
        }
        if (!Double.isFinite(value)) {
            throw new NoBillException("a power or a price is " + value);
        }
        return new BigDecimal(TableWriter.number(value));
    }
}
