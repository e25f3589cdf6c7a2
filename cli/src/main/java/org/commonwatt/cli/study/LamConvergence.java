package org.commonwatt.cli.study;

import java.util.ArrayList;
import java.util.List;
import org.commonwatt.agent.model.InProcessCommunities;
import org.commonwatt.cli.study.Chart.Axis;
import org.commonwatt.cli.study.Chart.Kind;
import org.commonwatt.cli.study.Chart.Scale;
import org.commonwatt.market.Community;
import org.commonwatt.market.Tariff;
import org.commonwatt.mechanism.Call;
import org.commonwatt.mechanism.Position;
import org.commonwatt.mechanism.Samples;
import org.commonwatt.mechanism.Settings;

/** The bidding inside a few communities, exchange by exchange, at one base price each. */
final class LamConvergence {
    private LamConvergence() {}

    static Section of(StudyCase subject, Settings paper) {
        Table table = Table.of(
                "lam-convergence.csv",
                "community",
                "exchange",
                "base_price",
                "sharing_price",
                "net_export_kw",
                "export_error_kw");
        List<String> notes = new ArrayList<>();
        notes.add("Each community starts from nothing at "
                + (subject.exact().cleared()
                        ? "the base price at which it cleared."
                        : "a mid-range base price, since the market did not clear."));
        notes.add("Only the paper's algorithm has such a loop: the fast one makes one exchange a round.");
        PriceRange window = trace(subject, paper, table);
        Axis exchange = new Axis("exchange", "Exchange", Scale.COUNT);
        return new Section(
                "Convergence of a local market",
                notes,
                table,
                List.of(
                        Chart.of(
                                        Kind.LINE,
                                        "Sharing price, paper algorithm",
                                        "One line a community. It flattens as the members' bids settle. Wide early swings run off the chart; the file has them.",
                                        exchange,
                                        new Axis(
                                                "sharing_price",
                                                "Sharing price (" + subject.priceUnit() + ")",
                                                Scale.LINEAR,
                                                window))
                                .by("community"),
                        Chart.of(
                                        Kind.LINE,
                                        "Error of the net export, paper algorithm",
                                        "The distance from the community's exact equilibrium. A straight fall means that each exchange"
                                                + " removes the same share of the error.",
                                        exchange,
                                        new Axis("export_error_kw", "Error (kW)", Scale.LOG))
                                .by("community")),
                List.of());
    }

    /** Returns a range that holds the settled prices. Early swings can be a thousand times as wide. */
    private static PriceRange trace(StudyCase subject, Settings settings, Table table) {
        PriceRange range = PriceRange.of(subject);
        Tariff utility = subject.market().utility();
        for (int i : subject.followed()) {
            Community community = subject.market().communities().get(i);
            double basePrice = subject.basePrice(i);
            LocalEquilibrium exact =
                    LocalEquilibrium.at(basePrice, subject.members(community), community.elasticity(), utility);
            range = new PriceRange(
                    Math.min(range.low(), exact.sharingPrice()), Math.max(range.high(), exact.sharingPrice()));
            List<Position> steps = new InProcessCommunities(
                            utility, settings, subject.scenario().members())
                    .trace(new Call(community.id(), community.elasticity(), basePrice, Samples.NONE, null, List.of()));
            for (int k = 0; k < steps.size(); k++) {
                Position step = steps.get(k);
                table.add(
                        community.id(),
                        k + 1,
                        basePrice,
                        step.sharingPrice(),
                        step.netExportKw(),
                        Math.abs(step.netExportKw() - exact.exportKw()));
            }
        }
        return new PriceRange(range.at(-0.25), range.at(1.25));
    }
}
