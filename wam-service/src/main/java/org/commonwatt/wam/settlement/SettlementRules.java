package org.commonwatt.wam.settlement;

import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.commonwatt.billing.internal.Basis;
import org.commonwatt.billing.internal.PaybackRule;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Fault;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.history.Period;
import org.commonwatt.wam.registry.Changes;
import org.commonwatt.wire.RefusedException;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

/** Changes how the market is settled. No change bills an interval anew. */
@Service
class SettlementRules {
    private final RuleStore store;
    private final IntervalStore intervals;
    private final LedgerStore ledger;
    private final DueWork due;
    private final Changes changes;

    /**
     * How the market is settled. The basis and its prices are the newest, which may lie ahead.
     *
     * @param margin each community operator's: kept, or shared among its members by the energy that each shared
     * @param rent the congestion rent: kept, or shared among all members in the same way
     * @param from the basis holds for the intervals that start at or after this; absent if it holds for all
     * @param shortfallPrice what a member with no retailer pays for a kWh that it lacks
     * @param surplusPrice what such a member is paid for a kWh that it has over
     * @param importPrice under allocated, what members pay for a shared kWh; absent for the interval's sharing price
     * @param exportPrice under allocated, what members are paid for a shared kWh
     */
    record SettlementRule(
            PaybackRule.Use margin,
            PaybackRule.Use rent,
            Basis basis,
            @Nullable Instant from,
            @Nullable Double shortfallPrice,
            @Nullable Double surplusPrice,
            @Nullable Double importPrice,
            @Nullable Double exportPrice) {}

    SettlementRules(RuleStore store, IntervalStore intervals, LedgerStore ledger, DueWork due, Changes changes) {
        this.store = store;
        this.intervals = intervals;
        this.ledger = ledger;
        this.due = due;
        this.changes = changes;
    }

    List<BasisRule> bases() {
        return store.bases();
    }

    SettlementRule newest() {
        PaybackRule payback = store.payback();
        BasisRule rule = newestBasis();
        return new SettlementRule(
                payback.margin(),
                payback.rent(),
                rule.basis(),
                rule.from(),
                rule.shortfallPrice(),
                rule.surplusPrice(),
                rule.importPrice(),
                rule.exportPrice());
    }

    @Transactional
    SettlementRule change(Caller by, SettlementChange change) {
        ledger.lock();
        BasisRule before = newestBasis();
        BadInputException.throwIfAny(change.faults(before));
        if (change.changesBasis()) {
            changeBasis(by, change, before);
        }
        if (change.changesPayback()) {
            PaybackRule present = store.payback();
            PaybackRule rule = new PaybackRule(
                    Objects.requireNonNullElse(change.margin(), present.margin()),
                    Objects.requireNonNullElse(change.rent(), present.rent()));
            changes.apply(by, "set-settlement", () -> {
                store.save(rule);
                return rule;
            });
        }
        return newest();
    }

    /** The basis of a period's billed intervals or, if it has none, of the rules that hold in it; or "mixed". */
    String basisOf(Period period) {
        Set<Basis> found = new HashSet<>(intervals.bases(period));
        if (found.isEmpty()) {
            found = store.basesDuring(period);
        }
        return found.size() == 1 ? found.iterator().next().toString() : "mixed";
    }

    private void changeBasis(Caller by, SettlementChange change, BasisRule before) {
        Instant free = intervals.endOfLast();
        Instant start = change.from();
        if (start == null) {
            start = change.basis() == null && before.start().isAfter(free) ? before.start() : free;
        }
        BasisRule rule = change.applyTo(before, start.equals(Instant.EPOCH) ? null : start);
        if (rule.billsLike(before) && !start.isBefore(before.start())) {
            return;
        }
        int billed = intervals.billedOtherwise(rule);
        if (billed > 0 && !Boolean.TRUE.equals(change.keepBilled())) {
            throw new RefusedException(
                    409,
                    "billed-already",
                    "A bill keeps the basis and prices that it was made with.",
                    List.of(new Fault(
                            "from",
                            "intervals from then on that are billed otherwise already: " + billed + ". Begin at " + free
                                    + ", or keep those as they are with --keep-billed (keepBilled)")));
        }
        store.save(rule);
        due.rulesChanged(start);
        changes.apply(by, "set-basis", () -> rule);
    }

    private BasisRule newestBasis() {
        List<BasisRule> rules = store.bases();
        return rules.get(rules.size() - 1);
    }
}
