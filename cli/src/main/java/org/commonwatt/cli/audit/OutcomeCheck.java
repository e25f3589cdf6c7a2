package org.commonwatt.cli.audit;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.commonwatt.audit.CommunityAwards;
import org.commonwatt.audit.Entries;
import org.commonwatt.market.Community;
import org.commonwatt.mechanism.Exclusion;
import org.commonwatt.mechanism.Position;
import org.commonwatt.mechanism.Prices;

/** Holds a cleared outcome and its awards against the market's conditions, whatever way the prices were found. */
final class OutcomeCheck {
    /** What a sum of awards may differ by from the export that its node reported. */
    private static final double ROUNDING_KW = 1e-6;

    private static final double CAP_ROUNDING_KW = 1e-5;

    private OutcomeCheck() {}

    static void check(Entries.Input input, Equilibrium equilibrium, Entry awardsEntry, Entry outcomeEntry) {
        Entries.Result result = outcomeEntry.body(Entries.Result.class);
        List<CommunityAwards> awards = awardsEntry.body(Entries.Awards.class).communities();
        List<String> communities =
                input.market().communities().stream().map(Community::id).toList();
        awardsEntry.require(
                awards.stream().map(CommunityAwards::community).toList().equals(communities),
                "its communities are not the market's");
        outcomeEntry.require(
                result.communities().stream().map(Position::community).toList().equals(communities),
                "its communities are not the market's");
        Map<String, List<Exclusion>> exclusions =
                result.exclusions().stream().collect(Collectors.groupingBy(Exclusion::community));
        for (int i = 0; i < awards.size(); i++) {
            checkAwards(
                    awardsEntry,
                    awards.get(i),
                    input.members().get(i),
                    result.communities().get(i),
                    exclusions.getOrDefault(communities.get(i), List.of()));
        }
        checkConditions(outcomeEntry, equilibrium, result, input.settings().toleranceKw());
    }

    private static void checkAwards(
            Entry entry,
            CommunityAwards awards,
            Entries.Membership members,
            Position position,
            List<Exclusion> exclusions) {
        String of = "the awards of community '" + awards.community() + "' ";
        Set<String> out = exclusions.stream()
                .filter(one -> !one.keepsAward())
                .map(Exclusion::prosumer)
                .collect(Collectors.toCollection(HashSet::new));
        List<String> trading = out.contains(null)
                ? List.of()
                : members.prosumers().stream().filter(id -> !out.contains(id)).toList();
        entry.require(
                awards.prosumers().equals(trading) && awards.sharedKw().length == trading.size(),
                of + "are not one for each member who stayed in");
        entry.require(
                Set.copyOf(trading)
                        .containsAll(exclusions.stream()
                                .filter(one -> one.reason() == Exclusion.Reason.BOUNDED)
                                .map(one -> String.valueOf(one.prosumer()))
                                .toList()),
                of + "lack one that is recorded as bounded");
        entry.require(awards.sharingPrice() == position.sharingPrice(), of + "are not at its sharing price");
        double sumKw = 0;
        for (int j = 0; j < trading.size(); j++) {
            double capKw = members.maxShareKw().getOrDefault(trading.get(j), Double.MAX_VALUE);
            if (!(Math.abs(awards.sharedKw()[j]) <= capKw + CAP_ROUNDING_KW)) {
                throw entry.failure("the award of '" + trading.get(j) + "' is over its cap");
            }
            sumKw += awards.sharedKw()[j];
        }
        entry.require(
                Math.abs(sumKw - position.netExportKw()) <= ROUNDING_KW,
                of + "add up to " + sumKw + " kW, not to its export of " + position.netExportKw());
    }

    private static void checkConditions(
            Entry entry, Equilibrium equilibrium, Entries.Result result, double toleranceKw) {
        Prices prices = result.prices();
        if (prices == null) {
            throw entry.failure("it has no prices");
        }
        equilibrium.fault(prices, result.communities(), toleranceKw).ifPresent(fault -> {
            throw entry.failure(fault);
        });
        double[] exportsKw = Equilibrium.exportsKw(result.communities());
        entry.require(
                Equilibrium.areClose(
                        result.flowsKw(), equilibrium.grid().flowsKw(exportsKw), equilibrium.flowRoundingKw(exportsKw)),
                "the flows do not follow from the exports");
    }
}
