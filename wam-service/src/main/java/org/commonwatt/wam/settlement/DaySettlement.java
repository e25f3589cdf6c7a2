package org.commonwatt.wam.settlement;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.commonwatt.billing.internal.Basis;
import org.commonwatt.billing.internal.Bill;
import org.commonwatt.billing.internal.Billing;
import org.commonwatt.billing.internal.BillingInput;
import org.commonwatt.billing.internal.MeterClearing;
import org.commonwatt.billing.internal.NoBillException;
import org.commonwatt.billing.internal.SettlementRecord;
import org.commonwatt.billing.internal.Trade;
import org.commonwatt.market.Interval;
import org.commonwatt.wam.audit.AuditLog;
import org.commonwatt.wam.history.Period;
import org.commonwatt.wam.registry.Registry;
import org.commonwatt.wam.registry.Rules;
import org.commonwatt.wam.registry.internal.PriceBooks;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Service;

/**
 * Settles the due intervals of one day on their meters. It clears and bills outside any transaction, and books in small
 * batches. A reading that comes meanwhile marks the day again, so it is never missed.
 */
@Service
class DaySettlement {
    private static final Logger LOG = LoggerFactory.getLogger(DaySettlement.class);

    /** These bound how long one transaction holds the audit log's lock. */
    private static final int MAX_BATCH_INTERVALS = 32;

    private static final int MAX_BATCH_MEMBERS = 5000;
    private static final int MAX_NAMED = 3;

    private final Registry registry;
    private final PriceBooks prices;
    private final RuleStore rules;
    private final IntervalStore intervals;
    private final OpenStore open;
    private final FormerMembers former;
    private final ReadingStore readings;
    private final LiveInputs liveInputs;
    private final AuditLog log;
    private final MeterBooking booking;

    DaySettlement(
            Registry registry,
            PriceBooks prices,
            RuleStore rules,
            IntervalStore intervals,
            OpenStore open,
            FormerMembers former,
            ReadingStore readings,
            LiveInputs liveInputs,
            AuditLog log,
            MeterBooking booking) {
        this.registry = registry;
        this.prices = prices;
        this.rules = rules;
        this.intervals = intervals;
        this.open = open;
        this.former = former;
        this.readings = readings;
        this.liveInputs = liveInputs;
        this.log = log;
        this.booking = booking;
    }

    void settle(DueStore.Claim claim, BooleanSupplier running) {
        Rules market = registry.rules();
        Interval starts = claim.starts();
        Interval reach = new Interval(starts.start(), starts.end().plus(Duration.ofHours(1)));
        Period around = new Period(starts.start().minus(Duration.ofHours(2)), reach.end());
        List<IntervalStore.Clearing> live = intervals.live(around);
        List<BilledInterval> billed = intervals.within(around);
        List<OpenStore.Open> wasOpen = open.within(new Period(starts.start(), starts.end()));
        MeterInputs inputs = new MeterInputs(
                market,
                registry.enrolment(),
                prices.current(),
                rules.payback(),
                former.leftAfter(starts.start()),
                readings.series(reach, null, null));
        List<Slot> slots = Slot.within(
                starts,
                market,
                rules.bases(),
                billed,
                live.stream().map(IntervalStore.Clearing::interval).toList());
        slots = slots.stream()
                .filter(slot -> slot.billed() != null || inputs.anyTouches(slot.interval()))
                .toList();

        int members = Math.max(
                1,
                registry.enrolment().members().values().stream()
                        .mapToInt(List::size)
                        .sum());
        int batchSize = Math.max(1, Math.min(MAX_BATCH_INTERVALS, MAX_BATCH_MEMBERS / members));
        List<OpenStore.Open> found = new ArrayList<>();
        for (int first = 0; first < slots.size(); first += batchSize) {
            List<MeterBooking.Settled> batch = new ArrayList<>();
            for (Slot slot : slots.subList(first, Math.min(slots.size(), first + batchSize))) {
                boolean forced = claim.forced().stream().anyMatch(slot::startsWithin)
                        || wasOpen.stream().anyMatch(one -> one.forced() && slot.overlaps(one.interval()));
                try {
                    look(slot, inputs, forced, batch, found);
                } catch (NoBillException e) {
                    found.add(new OpenStore.Open(slot.interval(), true, forced, String.valueOf(e.getMessage()), null));
                }
            }
            if (!booking.book(claim, batch)) {
                return;
            }
            if (!running.getAsBoolean()) {
                booking.finish(claim, List.of(), List.of(), market.version(), true);
                return;
            }
        }
        List<Interval> lookedAt = Stream.concat(
                        slots.stream().map(Slot::interval),
                        wasOpen.stream().filter(one -> one.clearing() == null).map(OpenStore.Open::interval))
                .toList();
        booking.finish(claim, lookedAt, found, market.version(), awaitsAwards(starts, live, billed, wasOpen));
    }

    /** Adds the slot to {@code batch} if there is something to book, or to {@code found} if it waits. */
    private void look(
            Slot slot,
            MeterInputs inputs,
            boolean forced,
            List<MeterBooking.Settled> batch,
            List<OpenStore.Open> found) {
        Long seq = slot.recordSeq();
        Long clearing = slot.clearing();
        BillingInput earlier =
                seq == null ? null : log.body(seq, SettlementRecord.class).input();
        BillingInput live = clearing == null
                ? null
                : inputs.reread(
                        earlier != null
                                ? earlier
                                : liveInputs
                                        .of(clearing, slot.interval(), slot.rule())
                                        .input());
        if (earlier == null && !forced) {
            List<String> lacking = live == null ? inputs.lacking(slot) : MeterInputs.lacking(live);
            if (!lacking.isEmpty()) {
                found.add(new OpenStore.Open(
                        slot.interval(),
                        false,
                        false,
                        waitingFor(lacking, slot.rule().basis()),
                        null));
                return;
            }
        }
        BillingInput input = live != null ? live : inputs.withoutClearing(slot, earlier);
        if (earlier == null || !earlier.members().equals(input.members())) {
            batch.add(bill(
                    slot,
                    input,
                    slot.billed() == null ? inputs.currency() : slot.billed().currency()));
        }
    }

    static MeterBooking.Settled bill(Slot slot, BillingInput input, String currency) {
        try {
            MeterClearing.Solution solution = null;
            Trade second = null;
            if (input.needsMeterClearing()) {
                MeterClearing clearing = new MeterClearing(input);
                solution = clearing.solve();
                second = clearing.trade(solution);
            }
            Bill bill = Billing.of(input, second);
            return new MeterBooking.Settled(
                    slot, SettlementRecord.of(input, slot.clearing(), currency, solution, bill), Books.of(input, bill));
        } catch (NoBillException e) {
            throw e;
        } catch (RuntimeException e) {
            // This is pure arithmetic, so it would fail again, and hold up the rest of its day for ever.
            LOG.error("The interval from {} cannot be billed", slot.interval().start(), e);
            throw new NoBillException("its bill could not be worked out; the WAM's log says why");
        }
    }

    private static String waitingFor(List<String> members, Basis basis) {
        return (basis == Basis.ALLOCATED ? "readings or allocations" : "readings") + " are missing for "
                + members.stream().limit(MAX_NAMED).collect(Collectors.joining("', '", "'", "'"))
                + (members.size() > MAX_NAMED ? " and " + (members.size() - MAX_NAMED) + " more" : "");
    }

    /** Whether a clearing among these starts is still running, or has cleared and is neither booked nor refused. */
    private static boolean awaitsAwards(
            Interval starts,
            List<IntervalStore.Clearing> live,
            List<BilledInterval> billed,
            List<OpenStore.Open> open) {
        Set<Long> done = Stream.concat(
                        billed.stream().flatMap(one -> Stream.ofNullable(one.clearing())),
                        open.stream().flatMap(one -> Stream.ofNullable(one.clearing())))
                .collect(Collectors.toSet());
        return live.stream()
                .filter(one -> !one.interval().start().isBefore(starts.start())
                        && one.interval().start().isBefore(starts.end()))
                .anyMatch(one -> !done.contains(one.id()));
    }
}
