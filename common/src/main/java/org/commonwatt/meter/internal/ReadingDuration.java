package org.commonwatt.meter.internal;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.LongUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.commonwatt.market.BadInputException;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.InputFile;

/** Works out how long readings last, in a file that gives each only one time. */
final class ReadingDuration {
    private static final int MIN_REGULAR_RUN = 3;
    private static final int DAY_SECONDS = 86_400;
    private static final Pattern STATED = Pattern.compile("(?i)(?:PT|00:)?(\\d{1,4})(?::00| ?(m|min\\p{L}*\\.?|s))?");

    /** Equal steps, from the time at {@code first} on. */
    private record Run(int first, int steps, long seconds) {}

    private ReadingDuration() {}

    /** The seconds in a length such as 15, 900, PT15M or QH; 0 for any other text. */
    static int stated(String text) {
        if (text.matches("(?i)QH|PT1H|0?1:00:00|1 ?h")) {
            return text.equalsIgnoreCase("QH") ? 900 : 3600;
        }
        Matcher length = STATED.matcher(text);
        int number = length.matches() ? Integer.parseInt(length.group(1)) : 0;
        int seconds = number > MeterOptions.MAX_MINUTES ? number : 60 * number;
        return seconds >= 300
                        && seconds % 300 == 0
                        && 3600 % seconds == 0
                        && (number > 60 || !"s".equalsIgnoreCase(length.group(2)))
                ? seconds
                : 0;
    }

    /**
     * The length of each row, by its stamp. It is the shortest step if longer ones can only be gaps, and else the step
     * of the run that the row is part of.
     *
     * @param rows in order of time
     */
    static LongUnaryOperator of(String prosumer, List<MeterRow> rows, InputFile file) {
        long[] times = rows.stream().mapToLong(MeterRow::stamp).distinct().toArray();
        String place = file.place(rows.get(0).line());
        String whose = "the readings of " + FaultList.quote(prosumer);
        List<Run> runs = runs(times);
        long shortest = runs.stream()
                .mapToLong(Run::seconds)
                .min()
                .orElseThrow(() -> new BadInputException(
                        place, "one time does not show how long " + whose + " last; give --minutes"));
        if (shortest > MeterReading.MAX_SECONDS) {
            throw new BadInputException(
                    place,
                    whose + " are at least " + shortest / 60 + " minutes apart, but one lasts at most "
                            + MeterOptions.MAX_MINUTES + "; if those between are missing, give --minutes");
        }
        int usual = runs.stream()
                .filter(run -> run.seconds() == shortest)
                .mapToInt(Run::steps)
                .sum();
        if (2 * usual >= times.length - 1
                && runs.stream()
                        .allMatch(run -> run.seconds() % shortest == 0
                                && (run.seconds() == shortest || !isRegular(run, shortest)))) {
            return stamp -> shortest;
        }
        long[] lengths = changing(
                times,
                runs,
                shortest,
                rows.get(0).kind().clock().isEnd(),
                doubt -> new BadInputException(
                        file.place(rows.stream()
                                .filter(row -> row.stamp() == times[doubt])
                                .findFirst()
                                .orElseThrow()
                                .line()),
                        whose
                                + " are unevenly spaced; give --minutes if all last equally long, and else split the file"));
        return stamp -> lengths[Arrays.binarySearch(times, stamp)];
    }

    private static List<Run> runs(long[] times) {
        List<Run> runs = new ArrayList<>();
        int first = 0;
        for (int k = 1; k < times.length; k++) {
            if (k + 1 == times.length || times[k + 1] - times[k] != times[k] - times[k - 1]) {
                runs.add(new Run(first, k - first, times[k] - times[k - 1]));
                first = k;
            }
        }
        return runs;
    }

    private static boolean isRegular(Run run, long shortest) {
        return run.seconds() <= MeterReading.MAX_SECONDS
                && run.steps() >= (run.seconds() == shortest ? 2 : MIN_REGULAR_RUN);
    }

    private static long[] changing(
            long[] times, List<Run> runs, long shortest, boolean ends, IntFunction<BadInputException> refusal) {
        List<Run> regular =
                runs.stream().filter(run -> isRegular(run, shortest)).toList();
        if (regular.stream().map(Run::seconds).distinct().count() < 2) {
            throw refusal.apply(runs.get(Math.min(1, runs.size() - 1)).first());
        }
        long[] lengths = new long[times.length];
        int next = 0;
        for (Run run : runs) {
            Run before = next > 0 ? regular.get(next - 1) : null;
            boolean own = next < regular.size() && regular.get(next).equals(run);
            next += own ? 1 : 0;
            Run after = next < regular.size() ? regular.get(next) : null;
            boolean between = before != null && after != null;
            Run side = own ? run : requireNonNull(after == null || (!ends && before != null) ? before : after);
            boolean sameSides = before != null && after != null && before.seconds() == after.seconds();
            // A few long steps amid short ones may as well be gaps, and so may an odd step where the step changes.
            boolean doubtful = own
                    ? MeterReading.MAX_SECONDS % run.seconds() != 0
                            || (sameSides
                                    && requireNonNull(before).seconds() < run.seconds()
                                    && run.steps() * run.seconds() < DAY_SECONDS)
                    : run.seconds() % side.seconds() != 0
                            || (between
                                    && !sameSides
                                    && (run.seconds() <= MeterReading.MAX_SECONDS || run.steps() > 1));
            if (doubtful) {
                throw refusal.apply(run.first() + 1);
            }
            int from = run.first() + (ends ? 1 : 0);
            Arrays.fill(lengths, from, from + run.steps(), side.seconds());
        }
        int open = ends ? 0 : times.length - 1;
        lengths[open] = lengths[ends ? 1 : open - 1];
        return lengths;
    }
}
