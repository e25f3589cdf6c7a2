package org.commonwatt.wam.registry;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.commonwatt.market.Constraint;
import org.commonwatt.market.Fault;
import org.commonwatt.market.Interval;
import org.commonwatt.market.Line;
import org.commonwatt.market.Market;
import org.jspecify.annotations.Nullable;

/** Limits that replace the network's for a time. An interval that touches several windows takes the lowest. */
public record LimitPlan(List<Window> windows) {
    static final LimitPlan INITIAL = new LimitPlan(List.of());

    /** A limit on the lines between two buses, or on one constraint, from {@code start} until {@code end}. */
    public record Window(
            Instant start,
            Instant end,
            @Nullable String fromBus,
            @Nullable String toBus,
            @Nullable String constraint,
            double limitKw) {
        boolean names(Line line) {
            return (line.fromBus().equals(fromBus) && line.toBus().equals(toBus))
                    || (line.fromBus().equals(toBus) && line.toBus().equals(fromBus));
        }

        boolean names(Constraint other) {
            return other.id().equals(constraint);
        }
    }

    Market applyTo(Market market, Interval interval) {
        List<Window> open = windows.stream()
                .filter(window ->
                        window.start().isBefore(interval.end()) && window.end().isAfter(interval.start()))
                .toList();
        List<Line> lines = market.lines().stream()
                .map(line -> lowest(open, window -> window.names(line))
                        .map(kw -> new Line(line.fromBus(), line.toBus(), kw, line.reactance()))
                        .orElse(line))
                .toList();
        List<Constraint> constraints = market.constraints().stream()
                .map(one -> lowest(open, window -> window.names(one))
                        .map(kw -> new Constraint(one.id(), one.factors(), kw))
                        .orElse(one))
                .toList();
        return new Market(market.utility(), market.rootBus(), lines, market.communities(), constraints);
    }

    private static Optional<Double> lowest(List<Window> windows, Predicate<Window> named) {
        return windows.stream().filter(named).map(Window::limitKw).min(Double::compare);
    }

    /** A window that has ended may name what is gone. */
    List<Fault> faults(Market market, Instant now) {
        List<Fault> faults = new ArrayList<>();
        for (int k = 0; k < windows.size(); k++) {
            Window window = windows.get(k);
            String place = "windows[" + k + "]";
            boolean line = window.constraint() == null;
            if (!window.end().isAfter(window.start())) {
                faults.add(new Fault(place + ".end", "must be after the start"));
            }
            if (!Double.isFinite(window.limitKw()) || (line && window.limitKw() < 0)) {
                faults.add(new Fault(place + ".limitKw", "must be a number, and for a line 0 or more"));
            }
            if (line
                    ? window.fromBus() == null || window.toBus() == null
                    : window.fromBus() != null || window.toBus() != null) {
                faults.add(new Fault(place, "must name either fromBus and toBus, or a constraint"));
            } else if (window.end().isAfter(now)
                    && market.lines().stream().noneMatch(window::names)
                    && market.constraints().stream().noneMatch(window::names)) {
                faults.add(new Fault(
                        place,
                        "the network has no "
                                + (line
                                        ? "line between '" + window.fromBus() + "' and '" + window.toBus() + "'"
                                        : "constraint '" + window.constraint() + "'")));
            }
        }
        return faults;
    }
}
