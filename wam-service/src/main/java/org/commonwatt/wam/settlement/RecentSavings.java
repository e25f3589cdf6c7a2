package org.commonwatt.wam.settlement;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.commonwatt.billing.internal.Decimals;
import org.commonwatt.meter.internal.MeterSeries;
import org.commonwatt.wam.history.Period;
import org.commonwatt.wam.registry.Profile;
import org.commonwatt.wam.registry.Registry;
import org.springframework.stereotype.Component;

/**
 * Each member's saving over the last 30 days with readings, as statements give it. It keeps each day's sums, and reads
 * a day's books again only after a new entry for that day. For one thread at a time.
 */
@Component
class RecentSavings {
    private static final int DAYS = 30;
    /** Half a cent, in millionths. */
    private static final long MIN_LOSS = 5_000;

    private static final long UNKNOWN = Long.MIN_VALUE;

    private final LossStore store;
    private final IntervalStore intervals;
    private final BooksStore books;
    private final ReadingStore readings;
    private final Registry registry;

    /** Each member's place in a day's sums. */
    private final Map<Member, Integer> places = new HashMap<>();

    private Map<Day, long[]> kept = Map.of();

    private record Member(String community, String prosumer) {}

    /** A day's books as they stood after one entry. */
    private record Day(Period period, String currency, long lastEntry) {}

    /** With a line for every community that has a known saving. */
    record Summary(Period period, List<Losses.CommunityLosses> communities) {
        static final Summary NONE = new Summary(new Period(null, null), List.of());
    }

    RecentSavings(
            LossStore store, IntervalStore intervals, BooksStore books, ReadingStore readings, Registry registry) {
        this.store = store;
        this.intervals = intervals;
        this.books = books;
        this.readings = readings;
        this.registry = registry;
    }

    Summary update() {
        Instant last = store.lastMetered().orElse(null);
        if (last == null) {
            return Summary.NONE;
        }
        Profile profile = registry.rules().profile();
        LocalDate first = LocalDate.ofInstant(last, profile.zone()).minusDays(DAYS - 1);
        Map<Day, long[]> fresh = new HashMap<>();
        for (int k = 0; k < DAYS; k++) {
            Period period = days(first.plusDays(k), 1, profile.zone());
            // Read before the books, so that an entry which comes in between is noticed next time.
            Day day = new Day(period, profile.currency(), store.lastEntry(period));
            long[] sums = kept.get(day);
            fresh.put(day, sums == null ? addUp(day) : sums);
        }
        kept = fresh;
        return new Summary(days(first, DAYS, profile.zone()), byCommunity());
    }

    private long[] addUp(Day day) {
        List<BilledInterval> billed = intervals.within(day.period()).stream()
                .filter(one -> one.currency().equals(day.currency()))
                .toList();
        Map<Integer, LineSum> lines = new HashMap<>();
        for (List<BilledInterval> run : BooksStore.runs(billed, billed.isEmpty() ? 0 : store.members())) {
            Map<Long, Books> held = books.held(run);
            Map<String, Map<String, MeterSeries>> series = readings.series(BooksStore.span(run), null, null);
            for (BilledInterval one : run) {
                requireNonNull(held.get(one.id())).members().forEach((community, members) -> {
                    Map<String, MeterSeries> own = series.getOrDefault(community, Map.of());
                    members.forEach((prosumer, figures) -> lines.computeIfAbsent(
                                    places.computeIfAbsent(new Member(community, prosumer), key -> places.size()),
                                    key -> new LineSum())
                            .add(one, figures, own.getOrDefault(prosumer, MeterSeries.EMPTY)));
                });
            }
        }
        long[] sums = new long[places.size()];
        Arrays.fill(sums, UNKNOWN);
        lines.forEach((place, line) -> {
            BigDecimal saving = line.line("").saving();
            if (saving != null) {
                sums[place] = saving.movePointRight(Decimals.PLACES).longValue();
            }
        });
        return sums;
    }

    private List<Losses.CommunityLosses> byCommunity() {
        Map<String, Losses.CommunityLosses> communities = new TreeMap<>();
        places.forEach((member, place) -> kept.values().stream()
                .filter(sums -> place < sums.length && sums[place] != UNKNOWN)
                .mapToLong(sums -> sums[place])
                .reduce(Long::sum)
                .ifPresent(saving -> {
                    long lost = saving <= -MIN_LOSS ? -saving : 0;
                    communities.merge(
                            member.community(),
                            new Losses.CommunityLosses(
                                    member.community(), 1, Long.signum(lost), MemberFigures.decimal(lost)),
                            (one, two) -> new Losses.CommunityLosses(
                                    one.community(),
                                    one.members() + two.members(),
                                    one.losingMembers() + two.losingMembers(),
                                    one.lost().add(two.lost())));
                }));
        return List.copyOf(communities.values());
    }

    private static Period days(LocalDate first, int count, ZoneId zone) {
        return new Period(
                first.atStartOfDay(zone).toInstant(),
                first.plusDays(count).atStartOfDay(zone).toInstant());
    }
}
