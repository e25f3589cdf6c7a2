package org.commonwatt.cli.study;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.cli.study.Chart.Axis;
import org.commonwatt.cli.study.Chart.Kind;
import org.commonwatt.cli.study.Chart.Scale;
import org.commonwatt.market.Community;
import org.commonwatt.table.TableWriter;

/** Net export against base price, for a small, a middling and a large community at several elasticities. */
final class BidCurves {
    private static final double[] FACTORS = {0.1, 0.3, 1, 3, 10};
    private static final int SIZES = 3;
    private static final int STEPS = 80;

    private BidCurves() {}

    static Section of(StudyCase subject) {
        Map<Integer, Community> bySize = new TreeMap<>();
        subject.market()
                .communities()
                .forEach(c -> bySize.putIfAbsent(subject.members(c).size(), c));
        bySize.remove(0);
        Table table = Table.of(
                "bid-curves.csv",
                "community",
                "members",
                "curve",
                "elasticity",
                "base_price",
                "sharing_price",
                "net_export_kw");
        PriceRange range = PriceRange.of(subject);
        // Beyond the tariff, members only resell the utility's power, in amounts that would dwarf the rest.
        double overhang = subject.market().utility() == null ? 0.25 : 0;
        List<Chart> charts = new ArrayList<>();
        for (Community community : StudyCase.spread(List.copyOf(bySize.values()), SIZES)) {
            List<Prosumer> members = subject.members(community);
            for (double factor : FACTORS) {
                double elasticity = factor * community.elasticity();
                for (int k = 0; k <= STEPS; k++) {
                    double basePrice = range.at((1 + 2 * overhang) * k / STEPS - overhang);
                    LocalEquilibrium point = LocalEquilibrium.at(
                            basePrice, members, elasticity, subject.market().utility());
                    table.add(
                            community.id(),
                            members.size(),
                            "a × " + TableWriter.number(factor),
                            elasticity,
                            basePrice,
                            point.sharingPrice(),
                            point.exportKw());
                }
            }
            charts.add(Chart.of(
                            Kind.LINE,
                            String.format(
                                    Locale.ROOT,
                                    "%s: size %,d, a = %.3g %s per kW",
                                    community.id(),
                                    members.size(),
                                    community.elasticity(),
                                    subject.priceUnit()),
                            "What the community exports at each base price. The curve never falls, and a larger elasticity flattens it.",
                            new Axis("base_price", "Base price (" + subject.priceUnit() + ")", Scale.LINEAR),
                            new Axis("net_export_kw", "Net export (kW)", Scale.LINEAR))
                    .by("curve")
                    .where("community", community.id()));
        }
        return new Section(
                "Bid curves",
                List.of(
                        "Up to three of the scenario's community sizes, each at multiples of the community's own elasticity a."),
                table,
                charts,
                List.of());
    }
}
