package org.commonwatt.wam.settlement;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.commonwatt.billing.internal.Basis;
import org.commonwatt.billing.internal.Decimals;
import org.commonwatt.billing.internal.Metering;
import org.commonwatt.billing.internal.NoBillException;
import org.commonwatt.billing.internal.Posting;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Interval;
import org.commonwatt.market.Tariff;
import org.commonwatt.meter.internal.MeterSeries;
import org.commonwatt.wam.history.Period;
import org.springframework.stereotype.Component;

/** Brings the ledger into line with changed readings: at once under {@code awarded}, and otherwise in the background. */
@Component
class Reconciler {
    private final IntervalStore intervals;
    private final BooksStore books;
    private final LedgerStore ledger;
    private final ReadingStore readings;
    private final DueWork due;

    Reconciler(IntervalStore intervals, BooksStore books, LedgerStore ledger, ReadingStore readings, DueWork due) {
        this.intervals = intervals;
        this.books = books;
        this.ledger = ledger;
        this.readings = readings;
        this.due = due;
    }

    /**
     * Call this in the transaction that has stored the readings. They can have changed the intervals that start in
     * [from, to]. Returns the number of new entries.
     */
    int readingsChanged(String community, Collection<String> prosumers, Instant from, Instant to) {
        ledger.lock();
        Interval starts = new Interval(from, to.plusSeconds(1));
        due.readingsChanged(starts);
        List<BilledInterval> awarded = intervals.within(new Period(starts.start(), starts.end())).stream()
                .filter(one -> one.rule().basis() == Basis.AWARDED)
                .toList();
        int entries = 0;
        for (List<BilledInterval> run : BooksStore.runs(awarded, prosumers.size())) {
            Map<Long, Books> held = books.held(run, community, prosumers);
            Map<String, Map<String, MeterSeries>> series = readings.series(BooksStore.span(run), community, prosumers);
            Set<String> changed = Set.copyOf(prosumers);
            List<LedgerStore.Booking> bookings = new ArrayList<>();
            for (BilledInterval one : run) {
                bookings.addAll(adjustments(one, requireNonNull(held.get(one.id())), series, changed::contains));
            }
            entries += ledger.book(bookings);
        }
        return entries;
    }

    /** Books the readings that are stored already for an interval whose awards have just been booked. */
    void awardsBooked(BilledInterval billed, Books held) {
        ledger.book(adjustments(billed, held, readings.series(billed.interval(), null, null), prosumer -> true));
    }

    /**
     * Under {@code awarded} a reading changes only its own member's rest. So that is worked out from the award and tariff
     * that the ledger holds, and an upload need not bill the whole market again.
     */
    private static List<LedgerStore.Booking> adjustments(
            BilledInterval billed, Books held, Map<String, Map<String, MeterSeries>> series, Predicate<String> wanted) {
        Map<LedgerEntry.Kind, Books> changes = new EnumMap<>(LedgerEntry.Kind.class);
        held.members()
                .forEach((community, members) -> members.forEach((prosumer, member) -> {
                    boolean retailer = member.tariff() != null;
                    Tariff prices = retailer ? member.tariff() : billed.rule().deviationPrices();
                    if (prices == null || !wanted.test(prosumer)) {
                        return;
                    }
                    Metering metered = series.getOrDefault(community, Map.of())
                            .getOrDefault(prosumer, MeterSeries.EMPTY)
                            .metered(billed.interval());
                    BigDecimal restKwh =
                            metered == null ? Decimals.ZERO : metered.netKwh().subtract(member.sharedKwh());
                    BigDecimal kwh = restKwh.subtract(member.get(Figure.REST_KWH));
                    if (kwh.signum() == 0) {
                        return;
                    }
                    Figure money = retailer ? Figure.UTILITY : Figure.DEVIATION;
                    BigDecimal amount = Decimals.atTariff(restKwh, prices).subtract(member.get(money));
                    Books change = changes.computeIfAbsent(
                            member.hasRestBooked() ? LedgerEntry.Kind.CORRECTION : LedgerEntry.Kind.METER,
                            kind -> new Books());
                    MemberFigures own = change.member(community, prosumer);
                    own.add(Figure.REST_KWH, kwh);
                    try {
                        own.add(money, amount);
                    } catch (NoBillException e) {
                        throw new BadInputException(
                                "the readings at " + billed.interval().start(), String.valueOf(e.getMessage()));
                    }
                    change.add(new Posting(
                            retailer ? Posting.Account.UTILITY : Posting.Account.DEVIATION,
                            retailer ? Posting.Item.UTILITY : Posting.Item.DEVIATION,
                            null,
                            null,
                            kwh.negate(),
                            amount.negate()));
                }));
        List<LedgerStore.Booking> bookings = new ArrayList<>();
        changes.forEach(
                (kind, change) -> bookings.add(new LedgerStore.Booking(billed, kind, change.among(held, wanted))));
        return bookings;
    }
}
