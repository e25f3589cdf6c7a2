package org.commonwatt.cli.scenario.internal;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Function;
import org.commonwatt.billing.internal.PriceSeries;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Interval;
import org.commonwatt.market.Tariff;
import org.commonwatt.table.FaultList;

/** One tariff of a tariffs.csv. Each row holds until the next, and the last has no end. */
public final class NamedTariff {
    private final String name;
    private final Function<Instant, String> places;
    private final String place;
    private final List<PriceSeries.Step> steps = new ArrayList<>();
    private final PriceSeries series;

    /** {@code places} gives that of the row with a start, and {@link Instant#MIN} stands for a blank start. */
    NamedTariff(String name, Function<Instant, String> places, NavigableMap<Instant, Tariff> rows) {
        this.name = name;
        this.places = places;
        place = places.apply(rows.firstKey());
        rows.forEach((start, prices) ->
                steps.add(new PriceSeries.Step(start, requireNonNullElse(rows.higherKey(start), Instant.MAX), prices)));
        series = new PriceSeries(steps);
    }

    /** In order of time, with no gaps. The first starts at {@link Instant#MIN} if its start is blank. */
    public List<PriceSeries.Step> steps() {
        return Collections.unmodifiableList(steps);
    }

    /** The file and line of one of its steps. */
    public String placeOf(PriceSeries.Step step) {
        return places.apply(step.start());
    }

    /** Whether it has prices for all of the interval. */
    public boolean covers(Interval interval) {
        return !interval.start().isBefore(steps.get(0).start());
    }

    /** Its prices in an interval. One that begins before the first row is refused. */
    public Tariff during(Interval interval, ZoneId zone) {
        return series.during(interval)
                .orElseThrow(() -> new BadInputException(
                        place,
                        "tariff " + FaultList.quote(name) + " begins here, and so has no price for the interval from "
                                + DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(
                                        interval.start().atZone(zone))
                                + "; add an earlier row, or leave this start blank"));
    }

    NamedTariff fixedAt(Interval interval, ZoneId zone) {
        return new NamedTariff(name, start -> place, new TreeMap<>(Map.of(Instant.MIN, during(interval, zone))));
    }

    /** Its prices where no time is known, which only a tariff without dates has. */
    Tariff undated() {
        if (steps.size() > 1 || !steps.get(0).start().equals(Instant.MIN)) {
            throw ScenarioPrices.needsTime(place, "tariff " + FaultList.quote(name));
        }
        return steps.get(0).prices();
    }
}
