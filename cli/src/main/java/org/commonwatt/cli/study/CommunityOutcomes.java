package org.commonwatt.cli.study;

import java.util.ArrayList;
import java.util.List;
import org.commonwatt.cli.result.Result;
import org.commonwatt.cli.study.Chart.Axis;
import org.commonwatt.cli.study.Chart.Kind;
import org.commonwatt.cli.study.Chart.Scale;
import org.commonwatt.cli.study.Chart.Value;
import org.commonwatt.market.Community;
import org.commonwatt.market.Market;
import org.commonwatt.mechanism.Position;
import org.commonwatt.mechanism.Status;

/** Each community's prices and export, with the utility and without it. */
final class CommunityOutcomes {
    private final StudyCase subject;
    private final Table table = Table.of(
            "community-outcomes.csv", "case", "community", "members", "base_price", "sharing_price", "net_export_kw");
    private final List<String> notes = new ArrayList<>();
    private final List<Chart> charts = new ArrayList<>();

    private CommunityOutcomes(StudyCase subject) {
        this.subject = subject;
    }

    static Section of(StudyCase subject) {
        CommunityOutcomes study = new CommunityOutcomes(subject);
        Market market = subject.market();
        Result without = subject.exact();
        if (market.utility() == null) {
            study.notes.add("This scenario has no utility. Add one to market.json to see both cases.");
        } else {
            study.add("with the utility", subject.exact());
            without = StudyCase.clear(
                    subject.scenario(),
                    new Market(null, market.rootBus(), market.lines(), market.communities(), market.constraints()));
        }
        study.add("without the utility", without);
        boolean limited =
                !market.constraints().isEmpty() || market.lines().stream().anyMatch(line -> line.limitKw() != null);
        if (without.outcome().status() == Status.INFEASIBLE && limited) {
            // Tells a shortage of power from a shortage of line capacity.
            study.add(
                    "without the utility or any limit",
                    StudyCase.clear(
                            subject.scenario(),
                            new Market(
                                    null,
                                    null,
                                    List.of(),
                                    market.communities().stream()
                                            .map(c -> new Community(c.id(), null, c.elasticity()))
                                            .toList(),
                                    List.of())));
        }
        return new Section("Prices and exports by community", study.notes, study.table, study.charts, List.of());
    }

    private void add(String name, Result result) {
        notes.add("The market " + name + " " + StudyCase.ending(result.outcome()));
        if (!result.cleared()) {
            return;
        }
        for (Position position : result.outcome().communities()) {
            table.add(
                    name,
                    position.community(),
                    subject.scenario()
                            .members()
                            .getOrDefault(position.community(), List.of())
                            .size(),
                    position.basePrice(),
                    position.sharingPrice(),
                    position.netExportKw());
        }
        Axis community = new Axis("community", "Community", Scale.NAMES);
        charts.add(Chart.of(
                        Kind.DOTS,
                        "Prices " + name,
                        "Members trade at the sharing price, which is below the base price where a community exports. Base prices"
                                + " differ only across full lines."
                                + (subject.market().utility() == null ? "" : " Dashes mark the utility's tariff."),
                        community,
                        new Axis("sharing_price", "Price (" + subject.priceUnit() + ")", Scale.LINEAR))
                .showing(new Value("base_price", "Base price"), new Value("sharing_price", "Sharing price"))
                .where("case", name)
                .withTariff(subject.market().utility()));
        charts.add(Chart.of(
                        Kind.BARS,
                        "Net exports " + name,
                        "Communities above zero supply those below it. The bars sum to zero.",
                        community,
                        new Axis("net_export_kw", "Net export (kW)", Scale.LINEAR))
                .where("case", name));
    }
}
