package org.commonwatt.cli.audit;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.commonwatt.audit.CommunityAwards;
import org.commonwatt.audit.Sha256;
import org.commonwatt.billing.internal.BilledMember;
import org.commonwatt.billing.internal.Billing;
import org.commonwatt.billing.internal.BillingInput;
import org.commonwatt.billing.internal.MeterClearing;
import org.commonwatt.billing.internal.NoBillException;
import org.commonwatt.billing.internal.SettlementRecord;
import org.commonwatt.billing.internal.Trade;
import org.commonwatt.market.Fault;
import org.commonwatt.market.Interval;
import org.commonwatt.mechanism.Settings;
import org.commonwatt.wire.Json;

/** Checks each interval that was billed from its meters: that its prices clear its readings, however they were found. */
final class SettlementCheck {
    /** A last bit of a price can turn the rounding of an energy. */
    private static final BigDecimal ROUNDING_KWH = new BigDecimal("0.000001");

    /** By clearing, a digest of its awards, so that a long export is never in memory. */
    private final Map<Long, String> awards = new HashMap<>();

    private int checked;

    int checked() {
        return checked;
    }

    /** Takes note of a live clearing's awards; there are none unless it cleared. */
    void awarded(long clearing, Interval interval, List<CommunityAwards> communities) {
        awards.put(clearing, digest(interval, communities));
    }

    /** No later settlement may bill these awards. */
    void voided(long clearing) {
        awards.remove(clearing);
    }

    /** Awards are compared with the live clearing's unless that has an id below {@code firstClearing}. */
    void check(Entry entry, long firstClearing) {
        SettlementRecord record = entry.body(SettlementRecord.class);
        BillingInput input = record.input();
        checkInput(entry, input);
        Long clearing = record.clearing();
        entry.require(clearing != null || input.live() == null, "it has awards, and names no clearing");
        if (clearing != null && clearing >= firstClearing) {
            entry.require(
                    digest(input.interval(), awardsOf(input)).equals(awards.get(clearing)),
                    "its awards are not those of clearing " + clearing);
        }
        entry.require(
                input.needsMeterClearing() == (record.solution() != null),
                "it has a second clearing if its basis needs one, and only then");
        try {
            Trade second = record.solution() == null ? null : secondClearing(entry, input, record.solution());
            checkShares(entry, record, Billing.of(input, second).sharedKwh());
        } catch (NoBillException e) {
            throw entry.failure("it cannot be billed: " + e.getMessage());
        }
        checked++;
    }

    private static void checkInput(Entry entry, BillingInput input) {
        List<Fault> faults = new ArrayList<>(input.market().faults());
        input.rule().charges().forEach(charge -> faults.addAll(charge.faults("a charge")));
        input.members().stream()
                .flatMap(List::stream)
                .filter(member -> member.tariff() != null)
                .forEach(member -> faults.addAll(requireNonNull(member.tariff()).faults("a tariff")));
        if (!faults.isEmpty()) {
            throw entry.failure("is no valid market: " + faults.get(0));
        }
        entry.require(input.interval().hours() > 0, "its interval does not end after it starts");
        int size = input.market().communities().size();
        entry.require(input.members().size() == size, "its lists of members are not those of its communities");
        Trade live = input.live();
        entry.require(
                live == null
                        || (live.communities().size() == size
                                && live.flowsKw().length == live.prices().congestionPrices().length
                                && live.flowsKw().length
                                        == input.market().lines().size()
                                                + input.market().constraints().size()
                                && IntStream.range(0, size)
                                        .allMatch(i -> live.sharedKw().get(i).length
                                                == input.members().get(i).size())),
                "its awards are not for its members and network");
    }

    private static Trade secondClearing(Entry entry, BillingInput input, MeterClearing.Solution solution) {
        Equilibrium equilibrium = new Equilibrium(input.market());
        entry.require(
                equilibrium.admits(solution.prices())
                        && solution.sharingPrices().length == input.members().size(),
                "it does not have a valid price for each community, line and constraint");
        entry.require(
                solution.toleranceKw() <= Settings.DEFAULT_TOLERANCE_KW,
                "its tolerance is wider than any that is used");
        MeterClearing clearing = new MeterClearing(input);
        double residualKw = clearing.residualKw(solution);
        entry.require(
                residualKw <= solution.toleranceKw() + clearing.roundingKw(solution),
                "its prices miss clearing its readings by " + residualKw + " kW");
        return clearing.trade(solution);
    }

    private static void checkShares(Entry entry, SettlementRecord record, List<List<BigDecimal>> expectedKwh) {
        for (int i = 0; i < expectedKwh.size(); i++) {
            for (int j = 0; j < expectedKwh.get(i).size(); j++) {
                BigDecimal recorded = record.sharedKwh().get(i).get(j);
                BigDecimal expected = expectedKwh.get(i).get(j);
                if (recorded.subtract(expected).abs().compareTo(ROUNDING_KWH) > 0) {
                    throw entry.failure(
                            "member '" + record.input().members().get(i).get(j).id() + "' shares " + expected
                                    + " kWh at these prices, not " + recorded);
                }
            }
        }
    }

    private static List<CommunityAwards> awardsOf(BillingInput input) {
        Trade live = input.live();
        return live == null
                ? List.of()
                : IntStream.range(0, live.communities().size())
                        .mapToObj(i -> new CommunityAwards(
                                input.market().communities().get(i).id(),
                                live.communities().get(i).sharingPrice(),
                                input.members().get(i).stream()
                                        .map(BilledMember::id)
                                        .toList(),
                                live.sharedKw().get(i),
                                ""))
                        .toList();
    }

    /** An award of zero counts as none, since a member with no agent is billed without one. */
    private static String digest(Interval interval, List<CommunityAwards> communities) {
        Map<String, double[]> byMember = new TreeMap<>();
        for (CommunityAwards community : communities) {
            for (int j = 0; j < community.prosumers().size(); j++) {
                if (community.sharedKw()[j] != 0) {
                    byMember.put(
                            community.community() + "\n" + community.prosumers().get(j),
                            new double[] {community.sharedKw()[j], community.sharingPrice()});
                }
            }
        }
        return Sha256.hex(interval + Json.write(byMember));
    }
}
