package org.commonwatt.wam.registry;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import org.commonwatt.market.Fault;
import org.jspecify.annotations.Nullable;

/** Values by date, of which at most one holds at a time. It is immutable. */
final class Timeline<T> {
    private final NavigableMap<Instant, Dated<T>> byStart = new TreeMap<>();

    /** The spans must not overlap. */
    Timeline(Collection<Dated<T>> spans) {
        spans.forEach(span -> byStart.put(span.start(), span));
    }

    static <T> Timeline<T> empty() {
        return new Timeline<>(List.of());
    }

    /** In the order of time. */
    List<Dated<T>> spans() {
        return List.copyOf(byStart.values());
    }

    @Nullable
    T at(Instant time) {
        Map.Entry<Instant, Dated<T>> entry = byStart.floorEntry(time);
        return entry != null && entry.getValue().holdsAt(time)
                ? entry.getValue().value()
                : null;
    }

    List<Dated<T>> overlapping(Dated<?> dates) {
        Instant first = Objects.requireNonNullElse(byStart.floorKey(dates.start()), dates.start());
        return byStart.subMap(first, dates.end()).values().stream()
                .filter(dates::overlaps)
                .toList();
    }

    /** The spans that {@code other} does not have just so. */
    List<Dated<T>> notIn(Timeline<T> other) {
        return byStart.values().stream()
                .filter(span -> !span.equals(other.byStart.get(span.start())))
                .toList();
    }

    /** With {@code span} in place of whatever held during it. */
    Timeline<T> with(Dated<T> span) {
        Timeline<T> next = new Timeline<>(byStart.values());
        next.put(span);
        return next;
    }

    /** With nothing during these dates. */
    Timeline<T> without(Dated<?> dates) {
        Timeline<T> next = new Timeline<>(byStart.values());
        next.cut(dates);
        return next;
    }

    /**
     * With the spans of a request, which are keyed by their places in it. They must not overlap each other, nor a
     * stored span of another value unless that {@code yields} to them. So sending the same again changes nothing.
     */
    Timeline<T> plus(
            Map<String, Dated<T>> sent, BiPredicate<Dated<T>, Dated<T>> yields, String what, List<Fault> faults) {
        Timeline<T> next = new Timeline<>(byStart.values());
        Timeline<T> seen = empty();
        sent.forEach((place, span) -> {
            List<Fault> own = new ArrayList<>();
            span.checkDates(place, own);
            if (own.isEmpty()) {
                seen.overlapping(span).stream()
                        .limit(1)
                        .forEach(other -> own.add(new Fault(
                                place, "overlaps " + what + " " + other.dates() + ", which is given as well")));
                overlapping(span).stream()
                        .filter(other ->
                                !yields.test(other, span) && !other.value().equals(span.value()))
                        .limit(1)
                        .forEach(other -> own.add(new Fault(
                                place,
                                "overlaps " + what + " " + other.dates()
                                        + ", which is stored and differs. To change it, ask to replace it")));
                seen.put(span);
                next.put(span);
            }
            faults.addAll(own);
        });
        return next;
    }

    private void put(Dated<T> span) {
        List<Dated<T>> there = overlapping(span);
        boolean holdsAlready = there.size() == 1
                && there.get(0).value().equals(span.value())
                && there.get(0).holdsAt(span.start())
                && !there.get(0).end().isBefore(span.end());
        if (!holdsAlready) {
            cut(span);
            byStart.put(span.start(), span);
        }
    }

    private void cut(Dated<?> dates) {
        for (Dated<T> old : overlapping(dates)) {
            byStart.remove(old.start());
            if (old.start().isBefore(dates.start())) {
                byStart.put(old.start(), new Dated<>(old.start(), dates.start(), old.value()));
            }
            if (old.end().isAfter(dates.end())) {
                byStart.put(dates.end(), new Dated<>(dates.end(), old.end(), old.value()));
            }
        }
    }
}
