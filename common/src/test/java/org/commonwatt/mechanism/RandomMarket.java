package org.commonwatt.mechanism;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.commonwatt.market.Community;
import org.commonwatt.market.Constraint;
import org.commonwatt.market.Line;
import org.commonwatt.market.Market;
import org.commonwatt.market.Tariff;

/** A seeded market of one of the kinds that pilots bring. */
public record RandomMarket(Market market, Map<String, List<TestProsumer>> members) {
    public enum Kind {
        RADIAL,
        MESHED,
        EVERY_LINE_LIMITED,
        HOUSEHOLDS,
        NEGATIVE_SELL_PRICE,
        STIFF,
        YEN,
        ONE_PRICE,
        CAPPED,
        CONSTRAINED,
        NO_UTILITY,
        ODDITIES
    }

    public static RandomMarket of(Kind kind, long seed) {
        return new Draw(
                        kind,
                        new Random(new SplittableRandom(seed * 31 + kind.name().hashCode()).nextLong()))
                .market();
    }

    public Outcome clear(Settings settings, Start start) {
        return clear(settings, start, new TestCommunities(this, settings));
    }

    public Outcome clear(Settings settings, Start start, Communities communities) {
        return WideAreaMarket.clear(market, settings, start, communities, round -> {});
    }

    /** The members as another type with the same parameters: {@code membersAs(Prosumer::new)} in the agent's tests. */
    public <P> Map<String, List<P>> membersAs(ProsumerFactory<P> factory) {
        Map<String, List<P>> converted = new LinkedHashMap<>();
        members.forEach((id, list) -> converted.put(
                id,
                list.stream()
                        .map(p -> factory.create(
                                p.id(),
                                p.demandKw(),
                                p.minGenerationKw(),
                                p.maxGenerationKw(),
                                p.costLinear(),
                                p.costQuadratic(),
                                p.maxShareKw()))
                        .toList()));
        return converted;
    }

    public interface ProsumerFactory<P> {
        P create(
                String id,
                double demandKw,
                double minGenerationKw,
                double maxGenerationKw,
                double costLinear,
                double costQuadratic,
                double maxShareKw);
    }

    private static final class Draw {
        final Kind kind;
        final Random random;
        final boolean homes;
        final double priceScale;

        Draw(Kind kind, Random random) {
            this.kind = kind;
            this.random = random;
            homes = kind == Kind.HOUSEHOLDS
                    || (kind != Kind.RADIAL && kind != Kind.NO_UTILITY && random.nextInt(3) == 0);
            priceScale = kind == Kind.YEN ? 150 : 1;
        }

        RandomMarket market() {
            int buses = 2 + random.nextInt(24);
            List<Community> communities = new ArrayList<>();
            Map<String, List<TestProsumer>> members = new LinkedHashMap<>();
            double elasticityScale = kind == Kind.STIFF ? 0.01 : random.nextBoolean() ? priceScale : 1;
            for (int i = 0, count = 1 + random.nextInt(buses + 3); i < count; i++) {
                int size = kind == Kind.ODDITIES ? random.nextInt(3) : 1 + random.nextInt(homes ? 12 : 40);
                String id = "c" + i;
                double wealth = random.nextDouble();
                members.put(
                        id,
                        IntStream.range(0, size)
                                .mapToObj(j -> prosumer(id + "p" + j, wealth))
                                .toList());
                communities.add(new Community(
                        id, "" + random.nextInt(buses), between(2.5e-3, 5e-3) / Math.max(size, 1) * elasticityScale));
            }
            return new RandomMarket(
                    new Market(utility(), "0", lines(buses), communities, constraints(communities)), members);
        }

        Tariff utility() {
            return switch (kind) {
                case NO_UTILITY -> null;
                case NEGATIVE_SELL_PRICE -> new Tariff(0.2, -between(0, 0.1));
                case ONE_PRICE -> new Tariff(0.12, 0.12);
                default -> new Tariff(between(0.15, 0.35) * priceScale, between(0, 0.08) * priceScale);
            };
        }

        TestProsumer prosumer(String id, double wealth) {
            double cap = kind == Kind.CAPPED && random.nextInt(4) > 0
                    ? between(0, homes ? 2 : 10)
                    : Double.POSITIVE_INFINITY;
            if (homes) {
                return new TestProsumer(
                        id, between(0, 4), 0, random.nextDouble() < wealth ? between(0, 9) : 0, 0, 0, cap);
            }
            double demand = between(0, 40);
            // Without a utility, everyone can meet their own demand, so that the market has a solution.
            double max = kind == Kind.NO_UTILITY ? demand + between(0, 20) : between(0, 60 * wealth);
            double min = random.nextInt(8) == 0 ? between(0, Math.min(max, demand)) : 0;
            return new TestProsumer(
                    id, demand, min, max, between(0.01, 0.05) * priceScale, between(5e-4, 1e-3) * priceScale, cap);
        }

        List<Line> lines(int buses) {
            boolean meshed = kind == Kind.MESHED || (kind != Kind.RADIAL && random.nextBoolean());
            List<Line> lines = new ArrayList<>();
            for (int bus = 1; bus < buses; bus++) {
                lines.add(line(Math.max(0, bus - 1 - random.nextInt(4)), bus));
            }
            for (int loops = meshed ? 1 + random.nextInt(6) : 0; loops > 0; loops--) {
                int bus = random.nextInt(buses);
                lines.add(line(bus, (bus + 1 + random.nextInt(buses - 1)) % buses));
            }
            Collections.shuffle(lines, random);
            return lines;
        }

        Line line(int one, int other) {
            Double limit =
                    kind == Kind.EVERY_LINE_LIMITED || random.nextInt(3) == 0 ? between(0, homes ? 15 : 300) : null;
            if (limit != null && random.nextInt(kind == Kind.ODDITIES ? 2 : 25) == 0) {
                limit = 0.0;
            }
            boolean flip = random.nextBoolean();
            return new Line("" + (flip ? one : other), "" + (flip ? other : one), limit, between(0.05, 0.5));
        }

        List<Constraint> constraints(List<Community> communities) {
            List<Constraint> constraints = new ArrayList<>();
            for (int k = kind == Kind.CONSTRAINED ? 1 + random.nextInt(5) : 0; k > 0; k--) {
                Map<String, Double> factors = new HashMap<>();
                communities.stream()
                        .filter(c -> random.nextBoolean())
                        .forEach(c -> factors.put(c.id(), between(-1, 1)));
                constraints.add(new Constraint("k" + k, factors, between(0, homes ? 5 : 100)));
            }
            return constraints;
        }

        double between(double low, double high) {
            return low + (high - low) * random.nextDouble();
        }
    }
}
