package org.commonwatt.wam.settlement;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.commonwatt.billing.internal.Basis;
import org.commonwatt.billing.internal.BilledMember;
import org.commonwatt.billing.internal.BillingInput;
import org.commonwatt.billing.internal.BillingRule;
import org.commonwatt.billing.internal.NoBillException;
import org.commonwatt.billing.internal.PaybackRule;
import org.commonwatt.market.Community;
import org.commonwatt.market.Interval;
import org.commonwatt.market.Market;
import org.commonwatt.market.Tariff;
import org.commonwatt.meter.internal.Channel;
import org.commonwatt.meter.internal.MeterSeries;
import org.commonwatt.wam.registry.Enrolment;
import org.commonwatt.wam.registry.MemberSpec;
import org.commonwatt.wam.registry.Rules;
import org.commonwatt.wam.registry.internal.MemberTariff;
import org.commonwatt.wam.registry.internal.PriceBook;
import org.jspecify.annotations.Nullable;

/**
 * Puts readings into the inputs of one day's bills, from a snapshot of the registry.
 *
 * <p>An interval with a live clearing has that clearing's members. Any other has those who are enrolled when it is first
 * settled, and whoever else has readings for it and had not left before it began.
 */
final class MeterInputs {
    private final Rules rules;
    private final Enrolment enrolment;
    private final PriceBook prices;
    private final PaybackRule payback;
    private final List<FormerMembers.Former> former;
    private final Map<String, Map<String, MeterSeries>> series;

    MeterInputs(
            Rules rules,
            Enrolment enrolment,
            PriceBook prices,
            PaybackRule payback,
            List<FormerMembers.Former> former,
            Map<String, Map<String, MeterSeries>> series) {
        this.rules = rules;
        this.enrolment = enrolment;
        this.prices = prices;
        this.payback = payback;
        this.former = former;
        this.series = series;
    }

    String currency() {
        return rules.profile().currency();
    }

    /** Whether any reading reaches into an interval. */
    boolean anyTouches(Interval interval) {
        return series.values().stream()
                .flatMap(community -> community.values().stream())
                .flatMap(member -> Stream.of(member.channel(Channel.IMPORT), member.channel(Channel.EXPORT)))
                .anyMatch(values -> {
                    int k = values.firstAfter(interval.start().getEpochSecond());
                    return k < values.size() && values.start(k) < interval.end().getEpochSecond();
                });
    }

    /** The enrolled members for whose readings an interval with no live clearing waits. */
    List<String> lacking(Slot slot) {
        Set<String> readElsewhere = former.stream()
                .filter(one ->
                        one.leftAt().isAfter(slot.interval().start()) && isRead(one.community(), one.member(), slot))
                .map(one -> one.member().id())
                .collect(Collectors.toSet());
        return enrolment.communities().stream()
                .flatMap(community -> enrolment.membersOf(community.id()).stream()
                        .filter(member -> !isRead(community.id(), member, slot)))
                .map(MemberSpec::id)
                .filter(id -> !readElsewhere.contains(id))
                .toList();
    }

    /** The members of an input whose readings are missing. */
    static List<String> lacking(BillingInput input) {
        return input.members().stream()
                .flatMap(List::stream)
                .filter(member -> !isRead(member, input.rule().basis()))
                .map(BilledMember::id)
                .toList();
    }

    /** An earlier or a live input, with its members' readings as they stand. */
    BillingInput reread(BillingInput terms) {
        return reread(terms, series);
    }

    static BillingInput reread(BillingInput terms, Map<String, Map<String, MeterSeries>> series) {
        List<List<BilledMember>> members = new ArrayList<>();
        for (int i = 0; i < terms.members().size(); i++) {
            String community = terms.market().communities().get(i).id();
            members.add(terms.members().get(i).stream()
                    .map(one -> read(
                            series,
                            community,
                            one.id(),
                            one.maxShareKw(),
                            one.tariff(),
                            terms.interval(),
                            terms.rule().basis()))
                    .toList());
        }
        return new BillingInput(terms.interval(), terms.rule(), terms.market(), members, terms.live());
    }

    /** The input of an interval with no live clearing. Throws {@link NoBillException} if a reading has no price. */
    BillingInput withoutClearing(Slot slot, @Nullable BillingInput earlier) {
        Interval interval = slot.interval();
        Market present = enrolment.market(rules, interval);
        Map<String, Community> communities = new LinkedHashMap<>();
        Map<String, Map<String, BilledMember>> members = new HashMap<>();
        BillingInput known = earlier == null ? null : reread(earlier);
        for (int i = 0; known != null && i < known.members().size(); i++) {
            Community community = known.market().communities().get(i);
            Map<String, BilledMember> own = new TreeMap<>();
            known.members().get(i).forEach(member -> own.put(member.id(), member));
            communities.put(community.id(), community);
            members.put(community.id(), own);
        }
        for (Community community : present.communities()) {
            Map<String, BilledMember> own = members.computeIfAbsent(community.id(), id -> new TreeMap<>());
            // A community's elasticity goes with its size, so one that has grown is taken as it is now.
            if (addMembers(community.id(), slot, own, earlier == null) || earlier == null) {
                communities.put(community.id(), community);
            }
        }
        Market network = earlier == null ? present : earlier.market();
        Market market = new Market(
                network.utility(),
                network.rootBus(),
                network.lines(),
                List.copyOf(communities.values()),
                network.constraints());
        market.faults().stream().findFirst().ifPresent(fault -> {
            throw new NoBillException("its market is not valid: " + fault.place() + ": " + fault.cause());
        });
        List<List<BilledMember>> lists = communities.keySet().stream()
                .map(id -> List.copyOf(requireNonNull(members.get(id)).values()))
                .toList();
        refuseTwins(lists);
        BillingRule rule = earlier == null
                ? slot.rule().with(payback, prices.charges(interval), prices.vat(interval))
                : earlier.rule();
        return new BillingInput(interval, rule, market, lists, null);
    }

    /** Adds those who have readings and, the first time, those who are awaited. Returns whether there were any. */
    private boolean addMembers(String community, Slot slot, Map<String, BilledMember> own, boolean first) {
        Interval interval = slot.interval();
        List<MemberSpec> candidates = new ArrayList<>(enrolment.membersOf(community));
        int enrolled = candidates.size();
        former.stream()
                .filter(one -> one.community().equals(community) && one.leftAt().isAfter(interval.start()))
                .forEach(one -> candidates.add(one.member()));
        int before = own.size();
        for (int j = 0; j < candidates.size(); j++) {
            MemberSpec spec = candidates.get(j);
            if (own.containsKey(spec.id())) {
                continue;
            }
            BilledMember member = read(
                    series,
                    community,
                    spec.id(),
                    spec.maxShareKw(),
                    null,
                    interval,
                    slot.rule().basis());
            MemberTariff tariff = prices.tariffOf(spec.id(), interval);
            if (member.metered() != null || (first && j < enrolled && tariff.missing() == null)) {
                own.put(
                        spec.id(),
                        new BilledMember(
                                spec.id(), spec.maxShareKw(), tariff.prices(), member.metered(), member.allocated()));
            }
        }
        return own.size() > before;
    }

    private void refuseTwins(List<List<BilledMember>> members) {
        if (former.isEmpty()) {
            return;
        }
        Set<String> seen = new HashSet<>();
        members.stream().flatMap(List::stream).forEach(member -> {
            if (member.metered() != null && !seen.add(member.id())) {
                throw new NoBillException("member '" + member.id() + "' has readings in two communities");
            }
        });
    }

    private boolean isRead(String community, MemberSpec member, Slot slot) {
        Basis basis = slot.rule().basis();
        return isRead(read(series, community, member.id(), null, null, slot.interval(), basis), basis);
    }

    private static boolean isRead(BilledMember member, Basis basis) {
        return member.metered() != null && (basis != Basis.ALLOCATED || member.allocated() != null);
    }

    private static BilledMember read(
            Map<String, Map<String, MeterSeries>> series,
            String community,
            String id,
            @Nullable Double maxShareKw,
            @Nullable Tariff tariff,
            Interval interval,
            Basis basis) {
        MeterSeries own = series.getOrDefault(community, Map.of()).getOrDefault(id, MeterSeries.EMPTY);
        return new BilledMember(
                id,
                maxShareKw,
                tariff,
                own.metered(interval),
                basis == Basis.ALLOCATED ? own.allocated(interval) : null);
    }
}
