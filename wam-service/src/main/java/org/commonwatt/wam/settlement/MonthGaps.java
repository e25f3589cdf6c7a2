package org.commonwatt.wam.settlement;

import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.commonwatt.billing.internal.Basis;
import org.commonwatt.market.Interval;
import org.commonwatt.meter.internal.Channel;
import org.commonwatt.wam.registry.Registry;
import org.commonwatt.wam.registry.internal.MemberTariff;
import org.commonwatt.wam.registry.internal.PriceBook;
import org.commonwatt.wam.registry.internal.PriceBooks;
import org.commonwatt.wam.settlement.MonthOverview.MemberReadings;
import org.commonwatt.wam.settlement.MonthOverview.MissingPrices;
import org.commonwatt.wam.settlement.MonthOverview.Stretches;
import org.commonwatt.wam.settlement.ReadingSpanStore.Spans;
import org.springframework.stereotype.Component;

/** Finds whose readings and prices a month lacks, also in intervals that settlement has not looked at. */
@Component
class MonthGaps {
    private final Registry registry;
    private final PriceBooks prices;
    private final RuleStore rules;
    private final FormerMembers former;
    private final ReadingSpanStore spans;
    private final Clock clock;

    record Found(int intervals, Stretches unread, List<MemberReadings> members, List<MissingPrices> prices) {}

    MonthGaps(
            Registry registry,
            PriceBooks prices,
            RuleStore rules,
            FormerMembers former,
            ReadingSpanStore spans,
            Clock clock) {
        this.registry = registry;
        this.prices = prices;
        this.rules = rules;
        this.former = former;
        this.spans = spans;
        this.clock = clock;
    }

    Found in(String community, Interval month) {
        Map<String, Spans> stored = spans.of(community, month);
        MonthGrid grid = new MonthGrid(registry.rules(), month.start(), until(month, stored));
        Map<String, BitSet> awaited = awaited(community, month, grid, stored.keySet());
        List<BasisRule> bases = rules.bases();
        BitSet unallocated = grid.where(cell -> BasisRule.at(bases, cell).basis() != Basis.ALLOCATED);
        BitSet unread = grid.where(cell -> !awaited.isEmpty());
        List<MemberReadings> members = new ArrayList<>();
        awaited.forEach((id, wanted) -> {
            Spans own = stored.getOrDefault(id, Spans.NONE);
            Channel.ALL.forEach(channel -> unread.andNot(grid.touched(own.of(channel))));
            BitSet read = grid.covered(own.of(Channel.SHARED_IMPORT));
            read.and(grid.covered(own.of(Channel.SHARED_EXPORT)));
            read.or(unallocated);
            read.and(grid.covered(own.of(Channel.IMPORT)));
            read.and(grid.covered(own.of(Channel.EXPORT)));
            BitSet missing = (BitSet) wanted.clone();
            missing.andNot(read);
            members.add(new MemberReadings(id, grid.stretches(missing), grid.stretches(grid.touched(own.estimated()))));
        });
        return new Found(grid.size(), grid.stretches(unread), members, missingPrices(grid, awaited));
    }

    /** Now, or the end of the readings of a rehearsal that runs ahead of the clock; at most the month's end. */
    private Instant until(Interval month, Map<String, Spans> stored) {
        Instant reached = stored.values().stream()
                .flatMap(own -> own.read().values().stream())
                .map(list -> list.get(list.size() - 1).end())
                .reduce(clock.instant(), (a, b) -> a.isAfter(b) ? a : b);
        return Collections.min(List.of(reached, month.end()));
    }

    /** By member, the intervals that it should have readings for. */
    private Map<String, BitSet> awaited(String community, Interval month, MonthGrid grid, Set<String> withReadings) {
        Map<String, BitSet> awaited = new TreeMap<>();
        former.leftAfter(month.start()).stream()
                .filter(one -> one.community().equals(community)
                        && withReadings.contains(one.member().id()))
                .forEach(one -> awaited.put(
                        one.member().id(), grid.where(cell -> cell.start().isBefore(one.leftAt()))));
        BitSet all = grid.where(cell -> true);
        registry.membersOf(community).forEach(member -> awaited.put(member.id(), all));
        return awaited;
    }

    private List<MissingPrices> missingPrices(MonthGrid grid, Map<String, BitSet> awaited) {
        record Lack(Set<String> members, BitSet intervals) {}
        PriceBook book = prices.current();
        Map<String, Lack> byTariff = new TreeMap<>();
        // The book works out each interval once, if it is asked for one interval after another.
        for (int k = 0; k < grid.size() && !book.isPlain(); k++) {
            for (Map.Entry<String, BitSet> member : awaited.entrySet()) {
                MemberTariff tariff = book.tariffOf(member.getKey(), grid.get(k));
                if (tariff.missing() != null && member.getValue().get(k)) {
                    Lack lack = byTariff.computeIfAbsent(
                            String.valueOf(tariff.name()), name -> new Lack(new TreeSet<>(), new BitSet()));
                    lack.members().add(member.getKey());
                    lack.intervals().set(k);
                }
            }
        }
        return byTariff.entrySet().stream()
                .map(one -> new MissingPrices(
                        one.getKey(),
                        List.copyOf(one.getValue().members()),
                        grid.stretches(one.getValue().intervals())))
                .toList();
    }
}
