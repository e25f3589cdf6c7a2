package org.commonwatt.prices.internal;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.commonwatt.market.BadInputException;
import org.jspecify.annotations.Nullable;

/** Gives prices that have only one time their length, from their neighbours. A row that is absent stays a gap. */
final class Steps {
    private static final Duration HOUR = Duration.ofHours(1);

    /** A row's one time, and its price unless that is blank. */
    record Point(Instant time, @Nullable Double perKwh, String place) {}

    private Steps() {}

    static List<Price> prices(List<Point> points, boolean timesAreEnds) {
        if (points.isEmpty()) {
            return List.of();
        }
        List<Instant> times =
                points.stream().map(Point::time).distinct().sorted().toList();
        if (times.size() == 1) {
            throw new BadInputException(points.get(0).place(), "is the only time, so its price has no known length");
        }
        List<Duration> distances = new ArrayList<>();
        for (int k = 1; k < times.size(); k++) {
            distances.add(Duration.between(times.get(k - 1), times.get(k)));
        }
        List<Duration> steps = steps(distances, points.get(0).place());
        Map<Instant, Duration> lengths = new HashMap<>();
        for (int k = 0; k < times.size(); k++) {
            lengths.put(times.get(k), steps.get(Math.max(0, Math.min(timesAreEnds ? k - 1 : k, steps.size() - 1))));
        }
        List<Price> prices = new ArrayList<>();
        for (Point point : points) {
            Duration length = lengths.getOrDefault(point.time(), Duration.ZERO);
            Instant start = timesAreEnds ? point.time().minus(length) : point.time();
            if (point.perKwh() != null) {
                prices.add(new Price(start, start.plus(length), point.perKwh(), point.place()));
            }
        }
        return prices;
    }

    /** A distance is a step if it is the shortest, or is at most an hour and comes three times running. Else it spans a gap. */
    private static List<Duration> steps(List<Duration> distances, String place) {
        Duration shortest = distances.stream().min(Duration::compareTo).orElseThrow();
        if (shortest.compareTo(HOUR) > 0) {
            throw new BadInputException(
                    place, "the times are over an hour apart, so each price needs both its start and its end");
        }
        List<Duration> steps = new ArrayList<>();
        Duration step = null;
        for (int from = 0, to = 0; from < distances.size(); from = to) {
            Duration distance = distances.get(from);
            while (to < distances.size() && distances.get(to).equals(distance)) {
                to++;
            }
            boolean atAnEnd = from == 0 || to == distances.size();
            if (distance.equals(shortest) || (distance.compareTo(HOUR) <= 0 && to - from >= (atAnEnd ? 2 : 3))) {
                step = distance;
            }
            Duration own = step == null || step.compareTo(distance) > 0 ? shortest : step;
            while (steps.size() < to) {
                steps.add(own);
            }
        }
        return steps;
    }
}
