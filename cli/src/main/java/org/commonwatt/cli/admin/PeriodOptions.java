package org.commonwatt.cli.admin;

import java.time.Instant;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.ZoneId;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Interval;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.TypedTime;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A period on the market's clock. */
final class PeriodOptions {
    @Option(
            names = "--month",
            paramLabel = "YYYY-MM",
            description = "One month, on the market's clock. Default: this one.")
    private @Nullable String month;

    @Option(names = "--from", paramLabel = "TIME", description = "Intervals that start at or after this date or time.")
    private @Nullable String from;

    @Option(
            names = "--to",
            paramLabel = "TIME",
            description = "And before this one. A date means the start of that day.")
    private @Nullable String to;

    /** The parameters {@code from} and {@code to}. */
    String query(ZoneId zone) {
        Interval span = span(zone);
        return "from=" + span.start() + "&to=" + span.end();
    }

    Interval span(ZoneId zone) {
        if ((from == null) != (to == null) || (month != null && from != null)) {
            throw new BadInputException("the period", "give either --month, or --from with --to");
        }
        if (from != null && to != null) {
            Instant start = TypedTime.instant(from, zone, "--from");
            Instant end = TypedTime.instant(to, zone, "--to");
            if (!end.isAfter(start)) {
                throw new BadInputException("--to", "must be after --from");
            }
            return new Interval(start, end);
        }
        if (month != null) {
            checkMonth(month);
        }
        LocalDate first = (month == null ? YearMonth.now(zone) : YearMonth.parse(month)).atDay(1);
        return new Interval(
                first.atStartOfDay(zone).toInstant(),
                first.plusMonths(1).atStartOfDay(zone).toInstant());
    }

    static void checkMonth(String month) {
        if (!month.matches("\\d{4}-(0[1-9]|1[0-2])")) {
            throw new BadInputException("--month", FaultList.quote(month) + " is not a month such as 2030-06");
        }
    }
}
