package org.commonwatt.agent.home;

import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Interval;
import org.commonwatt.table.Column;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.InputFile;
import org.commonwatt.table.Row;
import org.commonwatt.table.TableOptions;
import org.commonwatt.table.TableReader;
import org.jspecify.annotations.Nullable;

/** One prosumer's expected demand and generation, as steps in time. */
final class Forecast {
    private static final Column TIME = Column.time("time");
    private static final Column PROSUMER = Column.text("prosumer").optional();
    private static final Column DEMAND = Column.number("demand_kw").optional();
    private static final Column GENERATION = Column.number("max_generation_kw").optional();
    private static final long HOUR_SECONDS = 3600;

    private final TreeMap<Long, Step> stepsBySecond = new TreeMap<>();
    private long maxStepSeconds = HOUR_SECONDS;
    private boolean givesGeneration;

    /** NaN where the cell is blank. */
    private record Step(double demandKw, double maxGenerationKw) {}

    /** The forecast of each of {@code ids}; an empty one for a prosumer without rows. */
    static Map<String, Forecast> read(Path file, List<String> ids, TableOptions options) {
        Map<String, Forecast> forecasts = new HashMap<>();
        ids.forEach(id -> forecasts.put(id, new Forecast()));
        TableReader.read(InputFile.of(file), List.of(TIME, PROSUMER, DEMAND, GENERATION), options, row -> {
            String id = ids.size() == 1
                    ? Objects.requireNonNullElse(row.optionalText(PROSUMER), ids.get(0))
                    : row.text(PROSUMER);
            Instant time = row.time(TIME, id);
            Step step = new Step(row.number(DEMAND, Double.NaN), row.number(GENERATION, Double.NaN));
            Forecast forecast = forecasts.get(id);
            if (forecast == null) {
                row.fault(PROSUMER, FaultList.quote(id) + " is not a prosumer of the private file");
            } else if (time != null) {
                forecast.add(row, time, step);
            }
        });
        if (forecasts.values().stream()
                .flatMap(forecast -> forecast.stepsBySecond.values().stream())
                .allMatch(step -> Double.isNaN(step.demandKw()) && Double.isNaN(step.maxGenerationKw()))) {
            throw new BadInputException(file.toString(), "has no row with a demand_kw or a max_generation_kw");
        }
        forecasts.values().forEach(Forecast::findLongestStep);
        return forecasts;
    }

    /** The mean over the interval, with {@code otherwiseKw} where the forecast is silent; NaN if that is missing too. */
    double demandKw(Interval interval, @Nullable Double otherwiseKw) {
        return mean(interval, Step::demandKw, Objects.requireNonNullElse(otherwiseKw, Double.NaN));
    }

    /** As {@link #demandKw}, but a home of whose generation nothing is said anywhere has none. */
    double maxGenerationKw(Interval interval, @Nullable Double otherwiseKw) {
        return mean(
                interval,
                Step::maxGenerationKw,
                Objects.requireNonNullElse(otherwiseKw, givesGeneration ? Double.NaN : 0));
    }

    /** The times inside {@code span} at which a value may change. */
    List<Instant> changes(Interval span) {
        long from = span.start().getEpochSecond();
        long to = span.end().getEpochSecond();
        return stepsBySecond.subMap(from - maxStepSeconds, to).keySet().stream()
                .flatMap(start -> Stream.of(start, end(start)))
                .filter(second -> second > from && second < to)
                .distinct()
                .map(Instant::ofEpochSecond)
                .toList();
    }

    private void add(Row row, Instant time, Step step) {
        if (Math.abs(step.demandKw()) > 1e9) {
            row.fault(DEMAND, "must be between -1e9 and 1e9");
        }
        if (step.maxGenerationKw() < 0 || step.maxGenerationKw() > 1e9) {
            row.fault(GENERATION, "must be between 0 and 1e9");
        }
        Step earlier = stepsBySecond.put(time.getEpochSecond(), step);
        if (earlier != null && !earlier.equals(step)) {
            row.fault(TIME, "an earlier row has other values for " + time);
        }
        givesGeneration |= !Double.isNaN(step.maxGenerationKw());
    }

    /** A row lasts an hour at most, so that a hole is not bridged, unless all rows are further apart than that. */
    private void findLongestStep() {
        maxStepSeconds = Math.max(
                HOUR_SECONDS,
                stepsBySecond.keySet().stream()
                        .skip(1)
                        .mapToLong(start -> start - stepsBySecond.lowerKey(start))
                        .min()
                        .orElse(0));
    }

    private long end(long start) {
        Long next = stepsBySecond.higherKey(start);
        Long before = stepsBySecond.lowerKey(start);
        long seconds = next != null ? next - start : before != null ? start - before : maxStepSeconds;
        return start + Math.min(seconds, maxStepSeconds);
    }

    private double mean(Interval interval, ToDoubleFunction<Step> value, double otherwiseKw) {
        long from = interval.start().getEpochSecond();
        long to = interval.end().getEpochSecond();
        long silentSeconds = to - from;
        double meanKw = 0;
        for (Map.Entry<Long, Step> step :
                stepsBySecond.subMap(from - maxStepSeconds, to).entrySet()) {
            long seconds = Math.min(to, end(step.getKey())) - Math.max(from, step.getKey());
            double kw = value.applyAsDouble(step.getValue());
            if (seconds > 0 && !Double.isNaN(kw)) {
                meanKw += kw * ((double) seconds / (to - from));
                silentSeconds -= seconds;
            }
        }
        return silentSeconds == 0 ? meanKw : meanKw + otherwiseKw * ((double) silentSeconds / (to - from));
    }
}
