package org.commonwatt.prices.internal;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.commonwatt.market.BadInputException;
import org.commonwatt.prices.internal.PriceOptions.PriceStamp;
import org.jspecify.annotations.Nullable;

/**
 * Where a table's times stand.
 *
 * @param date present if {@code time} has none of its own
 * @param time the start, the end, both in one cell, or the number of an hour or period
 * @param zone present if a column marks each time as CET, CEST or the like
 */
record TimeColumns(
        @Nullable SampledColumn date,
        SampledColumn time,
        @Nullable SampledColumn end,
        @Nullable SampledColumn zone) {
    private static final Pattern UNIX = Pattern.compile("1\\d{9}(\\d{3})?");
    private static final Pattern SERIAL = Pattern.compile("[3-6]\\d{4}([.,]\\d+)?");
    private static final Pattern WITH_OFFSET =
            Pattern.compile(".*:\\d\\d(\\.\\d+)? ?(Z|[-+]\\d\\d(:?\\d\\d)?)(\\[.*])?");

    static TimeColumns find(List<SampledColumn> all, String place) {
        List<SampledColumn> columns = where(all, column -> !column.means(Meaning.OTHER));
        SampledColumn zone = first(where(columns, column -> column.holds(TimeColumns::isZoneMark)));
        List<SampledColumn> dated = where(columns, TimeColumns::isDated);
        List<SampledColumn> days = where(
                dated,
                column -> column.cells().stream().filter(TimeText::hasDate).allMatch(TimeText::isDay)
                        && column.holds(TimeText::hasDate));
        List<SampledColumn> clocks = where(
                columns,
                column -> column.holds(
                        cell -> TimeText.isTimeOfDay(TimeText.ends(cell).get(0))));
        List<SampledColumn> numbered = where(
                columns, column -> column.means(Meaning.PERIOD) && column.holds(cell -> cell.matches("\\d{1,3}")));
        List<SampledColumn> moments = where(dated, column -> !days.contains(column));
        if (moments.isEmpty() && !days.isEmpty() && !(clocks.isEmpty() && numbered.isEmpty())) {
            SampledColumn date =
                    days.stream().filter(day -> !isEnd(day)).findFirst().orElse(days.get(0));
            return among(date, clocks.isEmpty() ? numbered : clocks, List.of(), zone, place);
        }
        if (dated.isEmpty()) {
            throw new BadInputException(place, "has no column of dates and times");
        }
        return among(null, dated, where(clocks, TimeColumns::isEnd), zone, place);
    }

    private static TimeColumns among(
            @Nullable SampledColumn date,
            List<SampledColumn> times,
            List<SampledColumn> otherEnds,
            @Nullable SampledColumn zone,
            String place) {
        List<SampledColumn> periods = where(times, TimeColumns::holdsPeriods);
        if (!periods.isEmpty()) {
            return new TimeColumns(date, surest(periods, place), null, zone);
        }
        List<SampledColumn> ends = where(times, TimeColumns::isEnd);
        List<SampledColumn> starts = where(times, column -> !isEnd(column));
        if (starts.isEmpty()) {
            return new TimeColumns(date, surest(ends, place), null, zone);
        }
        if (ends.isEmpty() && starts.size() == 2 && follows(starts.get(0), starts.get(1))) {
            return new TimeColumns(date, starts.get(0), starts.get(1), zone);
        }
        SampledColumn start = surest(starts, place);
        // An end by another clock than the start's would be read by the wrong one.
        SampledColumn end = first(where(
                ends.isEmpty() ? otherEnds : ends,
                one -> hasOffsets(one)
                        || (!hasOffsets(start)
                                && ends.size() <= 1
                                && starts.size() == 1
                                && ZoneNames.in(one.heading()).isEmpty())
                        || (!hasOffsets(start) && ZoneNames.in(one.heading()).equals(ZoneNames.in(start.heading())))));
        return new TimeColumns(date, start, end, zone);
    }

    /** Of several spellings of one time, the one that needs no time zone, or else the one that names its own. */
    private static SampledColumn surest(List<SampledColumn> times, String place) {
        List<Predicate<SampledColumn>> preferences = List.of(
                column -> times.size() == 1,
                TimeColumns::hasOffsets,
                column -> ZoneNames.in(column.heading())
                        .filter(zone -> zone.getRules().isFixedOffset())
                        .isPresent(),
                column -> ZoneNames.in(column.heading()).isPresent(),
                column -> column.means(Meaning.START));
        for (Predicate<SampledColumn> preferred : preferences) {
            List<SampledColumn> found = where(times, preferred);
            if (found.size() == 1
                    || (found.size() > 1 && !found.get(0).heading().matches("\\d+"))) {
                return found.get(0);
            }
        }
        throw new BadInputException(
                place,
                "has times in "
                        + SeriesChoice.listed(
                                times.stream().map(SampledColumn::heading).toList())
                        + "; head one of them 'start'");
    }

    /** Whether one column's time is the other's of the row before or after, as an end is the next start. */
    private static boolean follows(SampledColumn start, SampledColumn end) {
        int rows = Math.min(start.cells().size(), end.cells().size());
        long next = IntStream.range(1, rows)
                .filter(k -> start.cells().get(k).equals(end.cells().get(k - 1))
                        || start.cells().get(k - 1).equals(end.cells().get(k)))
                .count();
        // A local time is the next row's UTC too, but then its heading tells them apart.
        return 2 * next >= rows && rows > 0 && ZoneNames.in(start.heading()).equals(ZoneNames.in(end.heading()));
    }

    private static boolean isDated(SampledColumn column) {
        boolean named = column.means(Meaning.TIME) || column.means(Meaning.START) || column.means(Meaning.END);
        return column.holds(TimeText::hasDate)
                || column.holds(UNIX.asMatchPredicate())
                || (named && !column.means(Meaning.PRICE) && column.holds(SERIAL.asMatchPredicate()));
    }

    private static boolean isEnd(SampledColumn column) {
        return column.means(Meaning.END) && !column.means(Meaning.START);
    }

    private static boolean isZoneMark(String cell) {
        return cell.length() <= 4 && ZoneNames.markOf(cell).isPresent();
    }

    private static boolean holdsPeriods(SampledColumn column) {
        return column.holds(cell -> TimeText.ends(cell).size() == 2);
    }

    static boolean hasOffsets(SampledColumn column) {
        return !column.cells().isEmpty()
                && column.cells().stream()
                        .filter(cell -> cell.matches(".*\\d.*"))
                        .map(cell -> ZoneNames.withOffset(TimeText.ends(cell).get(0)))
                        .allMatch(WITH_OFFSET.asMatchPredicate().or(UNIX.asMatchPredicate()));
    }

    boolean isNumbered() {
        return date != null && time.holds(cell -> cell.matches("\\d{1,3}"));
    }

    /** What the times mark. A heading's word on that is not overruled. */
    String stamp(@Nullable PriceStamp given, String place) {
        String said = end != null || holdsPeriods(time) || isNumbered()
                ? PriceLayout.START_AND_END
                : isEnd(time) ? "end" : time.means(Meaning.START) ? "start" : null;
        if (said != null && given != null && !said.startsWith(given.toString())) {
            throw new BadInputException(place, "gives the " + said + " of each price, but --stamp says " + given);
        }
        return said != null ? said : given != null ? given.toString() : "start";
    }

    Map<String, SampledColumn> byRole() {
        Map<String, SampledColumn> roles = new LinkedHashMap<>();
        if (date != null) {
            roles.put("date", date);
        }
        roles.put("time", time);
        if (end != null) {
            roles.put("end", end);
        }
        if (zone != null) {
            roles.put("zone", zone);
        }
        return roles;
    }

    static List<SampledColumn> where(List<SampledColumn> columns, Predicate<SampledColumn> test) {
        return columns.stream().filter(test).toList();
    }

    static @Nullable SampledColumn first(List<SampledColumn> columns) {
        return columns.isEmpty() ? null : columns.get(0);
    }
}
