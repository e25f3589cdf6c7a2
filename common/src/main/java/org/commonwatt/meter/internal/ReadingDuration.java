package org.commonwatt.meter.internal;

import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.commonwatt.market.BadInputException;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.InputFile;

/** Works out how long readings last, in a file that gives each only one time. */
final class ReadingDuration {
    private static final int MIN_REGULAR_RUN = 3;

    private ReadingDuration() {}

    /** The shortest step between one member's rows, which are in order, if longer steps can only be gaps. */
    static long seconds(String prosumer, List<MeterRow> rows, InputFile file) {
        List<Duration> steps = IntStream.range(1, rows.size())
                .mapToObj(k ->
                        Duration.ofSeconds(rows.get(k).stamp() - rows.get(k - 1).stamp()))
                .filter(step -> !step.isZero())
                .toList();
        String place = file.place(rows.get(0).line());
        String whose = "the readings of " + FaultList.quote(prosumer);
        Duration longest = Duration.ofMinutes(MeterOptions.MAX_MINUTES);
        Duration shortest = steps.stream()
                .min(Comparator.naturalOrder())
                .orElseThrow(() -> new BadInputException(
                        place, "one time does not show how long " + whose + " last; give --minutes"));
        if (shortest.compareTo(longest) > 0) {
            throw new BadInputException(
                    place,
                    whose + " are at least " + shortest.toMinutes() + " minutes apart, but one lasts at most "
                            + longest.toMinutes() + "; if those between are missing, give --minutes");
        }
        boolean even = 2 * Collections.frequency(steps, shortest) >= steps.size();
        int run = 0;
        for (int k = 0; k < steps.size(); k++) {
            Duration step = steps.get(k);
            run = k > 0 && step.equals(steps.get(k - 1)) ? run + 1 : 1;
            even &= step.toSeconds() % shortest.toSeconds() == 0
                    && (run < MIN_REGULAR_RUN || step.equals(shortest) || step.compareTo(longest) > 0);
        }
        if (!even) {
            throw new BadInputException(
                    place,
                    whose + " are unevenly spaced; give --minutes if all last equally long, and else split the file");
        }
        return shortest.toSeconds();
    }
}
