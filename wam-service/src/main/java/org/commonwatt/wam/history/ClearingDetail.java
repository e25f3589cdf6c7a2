package org.commonwatt.wam.history;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.ArrayList;
import java.util.List;
import org.commonwatt.audit.Entries;
import org.commonwatt.market.Community;
import org.commonwatt.market.Constraint;
import org.commonwatt.market.Line;
import org.commonwatt.mechanism.Algorithm;
import org.commonwatt.mechanism.Exclusion;
import org.commonwatt.mechanism.Position;
import org.commonwatt.wam.access.Caller;
import org.jspecify.annotations.Nullable;

/**
 * One clearing with its result. The three tables are empty unless it cleared.
 *
 * @param exclusions only those that the caller may see; {@code exclusionCount} counts all
 */
public record ClearingDetail(
        @JsonUnwrapped ClearingSummary summary,
        @Nullable Algorithm algorithm,
        @Nullable String currency,
        @Nullable String rootBus,
        List<CommunityResult> communities,
        List<LineResult> lines,
        List<ConstraintResult> constraints,
        List<Exclusion> exclusions) {

    /**
     * Where one community ended.
     *
     * @param elasticity the fall in its sharing price for each kW that it exports
     * @param basePrice per kWh, for its trade with the wide-area market
     * @param sharingPrice per kWh, for its members' awards
     * @param netExportKw in kW; negative for an import
     */
    public record CommunityResult(
            String community,
            @Nullable String bus,
            double elasticity,
            int members,
            double basePrice,
            double sharingPrice,
            double netExportKw) {}

    /**
     * One line.
     *
     * @param limitKw in either direction; absent for no limit
     * @param flowKw shared power, positive from fromBus to toBus
     * @param congestionPrice per kWh: at most 0 at +limit, at least 0 at -limit, and else 0
     */
    public record LineResult(
            String fromBus, String toBus, @Nullable Double limitKw, double flowKw, double congestionPrice) {}

    /** A general constraint's left side and price. */
    public record ConstraintResult(String constraint, double limitKw, double flowKw, double congestionPrice) {}

    static ClearingDetail of(
            ClearingSummary summary, @Nullable InputSummary input, Entries.@Nullable Result result, Caller caller) {
        List<CommunityResult> communities = new ArrayList<>();
        List<LineResult> lines = new ArrayList<>();
        List<ConstraintResult> constraints = new ArrayList<>();
        if (input != null && result != null && result.prices() != null) {
            for (int i = 0; i < result.communities().size(); i++) {
                Community community = input.market().communities().get(i);
                Position position = result.communities().get(i);
                communities.add(new CommunityResult(
                        community.id(),
                        community.bus(),
                        community.elasticity(),
                        input.memberCounts().get(i),
                        position.basePrice(),
                        position.sharingPrice(),
                        position.netExportKw()));
            }
            double[] prices = result.prices().congestionPrices();
            for (Line line : input.market().lines()) {
                lines.add(new LineResult(
                        line.fromBus(),
                        line.toBus(),
                        line.limitKw(),
                        result.flowsKw()[lines.size()],
                        prices[lines.size()]));
            }
            for (Constraint constraint : input.market().constraints()) {
                int k = lines.size() + constraints.size();
                constraints.add(
                        new ConstraintResult(constraint.id(), constraint.limitKw(), result.flowsKw()[k], prices[k]));
            }
        }
        return new ClearingDetail(
                summary,
                input == null ? null : input.algorithm(),
                input == null ? null : input.currency(),
                input == null || input.market().lines().isEmpty()
                        ? null
                        : input.market().root(),
                communities,
                lines,
                constraints,
                result == null ? List.of() : visibleExclusions(result, caller));
    }

    static List<Exclusion> visibleExclusions(Entries.Result result, Caller caller) {
        return result.exclusions().stream()
                .filter(exclusion ->
                        exclusion.prosumer() == null || caller.sees(exclusion.community(), exclusion.prosumer()))
                .toList();
    }
}
