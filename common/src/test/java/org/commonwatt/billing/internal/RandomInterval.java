package org.commonwatt.billing.internal;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.commonwatt.market.Community;
import org.commonwatt.market.Constraint;
import org.commonwatt.market.Interval;
import org.commonwatt.market.Line;
import org.commonwatt.market.Market;
import org.commonwatt.market.Tariff;

/** Seeded intervals with limits, loops, caps, mixed tariffs, charges, negative prices and missing readings. */
public final class RandomInterval {
    private final SplittableRandom random;
    private final double scale;
    private final Interval interval;
    private final Market market;
    private final List<Charge> charges = new ArrayList<>();
    private final PaybackRule payback;
    private Vat vat;
    private final List<List<BilledMember>> enrolled = new ArrayList<>();

    public RandomInterval(long seed) {
        random = new SplittableRandom(seed);
        scale = random.nextInt(5) == 0 ? 150 : 1;
        interval = new Interval(Instant.EPOCH, Instant.ofEpochSecond(300L * random.nextInt(1, 13)));
        market = market(random.nextInt(1, 6));
        for (int k = random.nextInt(4); k > 0; k--) {
            Charge.Side side = random.nextBoolean() ? Charge.Side.BOUGHT : Charge.Side.SOLD;
            charges.add(new Charge("fee " + k, side, scale * random.nextDouble(0.05), "recipient " + k % 2));
        }
        payback = new PaybackRule(use(), use());
        List<Tariff> tariffs = List.of(tariff(), tariff(), tariff());
        for (Community community : market.communities()) {
            List<BilledMember> members = new ArrayList<>();
            for (int j = random.nextInt(12); j > 0; j--) {
                Double capKw = random.nextInt(4) == 0 ? (Double) (double) random.nextInt(4) : null;
                members.add(
                        new BilledMember(community.id() + "p" + j, capKw, tariffs.get(random.nextInt(3)), null, null));
            }
            enrolled.add(members);
        }
    }

    /** Adds VAT, on some of the charges and with some registered sellers. */
    public RandomInterval withVat() {
        vat = new Vat(
                random.nextInt(20, 271) / 10.0,
                charges.stream()
                        .map(Charge::name)
                        .filter(name -> random.nextBoolean())
                        .collect(Collectors.toSet()),
                enrolled.stream()
                        .flatMap(List::stream)
                        .map(BilledMember::id)
                        .filter(id -> random.nextInt(3) == 0)
                        .collect(Collectors.toSet()));
        return this;
    }

    /** The interval with newly drawn readings. Its awards, if any, are a clearing of other readings: wrong forecasts. */
    public BillingInput input(Basis basis, boolean awards) {
        Trade live = null;
        if (awards) {
            MeterClearing forecasts = new MeterClearing(input(Basis.METERED, false));
            live = forecasts.trade(forecasts.solve());
        }
        List<List<BilledMember>> members = enrolled.stream()
                .map(own -> own.stream()
                        .map(one -> new BilledMember(one.id(), one.maxShareKw(), one.tariff(), reading(), null))
                        .toList())
                .toList();
        return new BillingInput(
                interval, new BillingRule(basis, payback, charges, null, null, vat), market, members, live);
    }

    private PaybackRule.Use use() {
        return random.nextBoolean() ? PaybackRule.Use.KEEP : PaybackRule.Use.MEMBERS;
    }

    private Metering reading() {
        long millionths =
                switch (random.nextInt(10)) {
                    case 0 -> random.nextLong(-3, 4);
                    case 1, 2 -> 250_000 * random.nextLong(-3, 4);
                    default -> random.nextLong(-3_000_000, 3_000_000);
                };
        return random.nextInt(12) == 0 ? null : Metering.ofNet(BigDecimal.valueOf(millionths, Decimals.PLACES));
    }

    private Tariff tariff() {
        double sellPrice = scale * random.nextDouble(-0.2, 0.15);
        return new Tariff(sellPrice + (random.nextInt(10) == 0 ? 0 : scale * random.nextDouble(0.4)), sellPrice);
    }

    private Market market(int buses) {
        List<Community> communities = new ArrayList<>();
        List<Line> lines = new ArrayList<>();
        for (int i = 0; i < buses; i++) {
            communities.add(new Community(
                    "c" + i, buses == 1 ? null : "b" + i, scale * Math.pow(10, random.nextDouble(-6, -1.5))));
            if (i > 0) {
                lines.add(line(random.nextInt(i), i));
            }
        }
        if (buses > 2 && random.nextInt(3) == 0) {
            lines.add(line(0, buses - 1));
        }
        List<Constraint> constraints = random.nextInt(5) == 0
                ? List.of(new Constraint("k", Map.of("c0", random.nextDouble(-2, 2)), random.nextDouble(3)))
                : List.of();
        return new Market(null, null, lines, communities, constraints);
    }

    private Line line(int from, int to) {
        Double limitKw = random.nextInt(3) == 0 ? null : (Double) (random.nextInt(8) == 0 ? 0 : random.nextDouble(6));
        return new Line("b" + from, "b" + to, limitKw, random.nextDouble(0.1, 1));
    }
}
