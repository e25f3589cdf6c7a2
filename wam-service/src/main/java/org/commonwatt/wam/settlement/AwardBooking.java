package org.commonwatt.wam.settlement;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.List;
import java.util.Objects;
import org.commonwatt.billing.internal.Basis;
import org.commonwatt.billing.internal.Bill;
import org.commonwatt.billing.internal.Billing;
import org.commonwatt.billing.internal.BillingInput;
import org.commonwatt.billing.internal.BillingRule;
import org.commonwatt.billing.internal.NoBillException;
import org.commonwatt.market.Interval;
import org.commonwatt.wam.history.Period;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

/** Takes a cleared interval into the ledger. */
@Service
@Transactional
class AwardBooking {
    private final LedgerStore ledger;
    private final BooksStore books;
    private final IntervalStore intervals;
    private final RuleStore rules;
    private final LiveInputs inputs;
    private final ReadingStore readings;
    private final Reconciler reconciler;
    private final OpenStore open;
    private final DueWork due;

    AwardBooking(
            LedgerStore ledger,
            BooksStore books,
            IntervalStore intervals,
            RuleStore rules,
            LiveInputs inputs,
            ReadingStore readings,
            Reconciler reconciler,
            OpenStore open,
            DueWork due) {
        this.ledger = ledger;
        this.books = books;
        this.intervals = intervals;
        this.rules = rules;
        this.inputs = inputs;
        this.readings = readings;
        this.reconciler = reconciler;
        this.open = open;
        this.due = due;
    }

    /** Throws {@link NoBillException}, and books nothing, if the clearing cannot be billed. */
    void book(IntervalStore.Clearing clearing, long registryVersion) {
        Interval interval = clearing.interval();
        ledger.lock();
        if (intervals.unsettled(clearing.id() - 1, clearing.id()).isEmpty()) {
            return; // It is void by now, or another replica was first.
        }
        BasisRule rule = BasisRule.at(rules.bases(), interval);
        LiveInputs.Live live = inputs.of(clearing.id(), interval, rule);
        intervals.markSettled(clearing.id(), live.currency());
        Books awards = Books.of(live.input(), awardsAlone(live.input()));
        withdrawOverlapping(interval);
        BilledInterval billed = intervals.add(interval, clearing.id(), live.currency(), rule);
        ledger.book(List.of(new LedgerStore.Booking(billed, LedgerEntry.Kind.MARKET, awards)));
        boolean awarded = rule.basis() == Basis.AWARDED;
        open.replace(
                List.of(interval),
                awarded
                        ? List.of()
                        : List.of(new OpenStore.Open(interval, false, false, "no member's readings have come", null)),
                registryVersion);
        // Readings precede their clearing only in a replay, so one cheap query usually saves a look at each member.
        if (readings.firstEndAfter(interval.start()) != null) {
            if (awarded) {
                reconciler.awardsBooked(billed, awards);
            }
            due.outdated(widened(interval));
        }
    }

    /** Keeps the reason for statements to show. */
    void refuse(IntervalStore.Clearing clearing, String reason, long registryVersion) {
        ledger.lock();
        if (!intervals.unsettled(clearing.id() - 1, clearing.id()).isEmpty()) {
            open.replace(
                    List.of(clearing.interval()),
                    List.of(new OpenStore.Open(clearing.interval(), true, false, reason, clearing.id())),
                    registryVersion);
        }
    }

    /** A basis that bills no awards gives a bill of zeros, which notes each member's award for statements. */
    static Bill awardsAlone(BillingInput input) {
        BillingRule rule = input.rule();
        Basis basis = rule.basis().billsAwards() ? rule.basis() : Basis.METERED;
        BillingRule first =
                new BillingRule(basis, rule.payback(), rule.charges(), rule.deviationPrices(), null, rule.vat());
        return Billing.of(
                new BillingInput(input.interval(), first, input.market(), input.members(), input.live()), null);
    }

    /** A live clearing takes the place of what was shared by the meters alone, so that no energy is billed twice. */
    private void withdrawOverlapping(Interval interval) {
        for (BilledInterval other : intervals.within(IntervalStore.around(interval))) {
            if (other.interval().end().isAfter(interval.start())) {
                reverse(other);
                due.outdated(widened(interval));
            }
        }
    }

    /** Takes back all that is booked for a clearing that is being voided. The caller holds the ledger's lock. */
    void takeBack(IntervalStore.Clearing clearing) {
        Interval interval = clearing.interval();
        intervals.within(new Period(interval.start(), interval.end())).stream()
                .filter(billed -> Objects.equals(billed.clearing(), clearing.id()))
                .forEach(this::reverse);
        open.replace(List.of(interval), List.of(), 0);
        due.outdated(widened(interval));
    }

    private void reverse(BilledInterval billed) {
        Books held = requireNonNull(books.held(List.of(billed)).get(billed.id()));
        ledger.book(List.of(new LedgerStore.Booking(billed, LedgerEntry.Kind.CORRECTION, new Books().minus(held))));
        intervals.withdraw(billed);
        open.replace(List.of(billed.interval()), List.of(), 0);
    }

    /** With the starts of whatever the interval can overlap or leave over. */
    private static Interval widened(Interval interval) {
        return new Interval(
                interval.start().minus(Duration.ofHours(1)), interval.end().plusSeconds(1));
    }
}
