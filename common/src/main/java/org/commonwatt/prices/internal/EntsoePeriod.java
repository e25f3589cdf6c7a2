package org.commonwatt.prices.internal;

import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Function;
import org.commonwatt.market.BadInputException;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.internal.XmlFile;

/** One {@code Period} of an ENTSO-E series. Its length gives its number of prices, which is not always 24 or 96. */
final class EntsoePeriod {
    private final String place;
    private final Map<String, String> fields = new HashMap<>();
    private final NavigableMap<Integer, Point> points = new TreeMap<>();

    private record Point(double amount, String place) {}

    /** Reads the element at the cursor. */
    EntsoePeriod(XmlFile xml) {
        place = xml.place();
        xml.children(child -> {
            switch (child) {
                case "timeInterval" -> xml.children(end -> fields.put(end, xml.text()));
                case "resolution" -> fields.put(child, xml.text());
                case "Point" -> readPoint(xml);
                default -> {}
            }
        });
    }

    private void readPoint(XmlFile xml) {
        String at = xml.place();
        Map<String, String> own = new HashMap<>();
        xml.children(child -> own.put(child, xml.text()));
        int position = parse(own, "position", Integer::valueOf, at);
        double amount = parse(own, "price.amount", BigDecimal::new, at).doubleValue();
        if (position < 1 || !Double.isFinite(amount)) {
            throw new BadInputException(at, "needs a position from 1, and a finite price");
        }
        if (points.put(position, new Point(amount, at)) != null) {
            throw new BadInputException(at, "position " + position + " comes twice in its period");
        }
    }

    /** Adds a price for each step. If {@code carriesOn}, a position that is absent has the price before it. */
    void addTo(List<Price> prices, PriceUnit unit, boolean carriesOn, List<String> passedOver) {
        Instant start = parse(fields, "start", OffsetDateTime::parse, place).toInstant();
        Instant end = parse(fields, "end", OffsetDateTime::parse, place).toInstant();
        Duration step = parse(fields, "resolution", Duration::parse, place);
        if (step.toMinutes() < 1 || step.toMinutes() > 60) {
            throw new BadInputException(place, "has a resolution that is not from one minute to one hour");
        }
        long slots = Duration.between(start, end).dividedBy(step);
        if (slots < 1 || !start.plus(step.multipliedBy(slots)).equals(end)) {
            throw new BadInputException(place, "from " + start + " to " + end + " is no whole number of " + step);
        }
        if (slots + prices.size() > PriceFile.MAX_PRICES) {
            throw new BadInputException(place, "makes more than " + PriceFile.MAX_PRICES + " prices; split the file");
        }
        if (!points.isEmpty() && points.lastKey() > slots) {
            throw new BadInputException(
                    points.lastEntry().getValue().place(),
                    "position " + points.lastKey() + " is beyond the " + slots + " of its period");
        }
        if (carriesOn && !points.containsKey(1)) {
            throw new BadInputException(place, "has no price at position 1, from which later ones are carried on");
        }
        Point point = null;
        for (int position = 1; position <= slots; position++) {
            point = points.getOrDefault(position, carriesOn ? point : null);
            Instant from = start.plus(step.multipliedBy(position - 1L));
            if (point == null) {
                passedOver.add("positions without a price in the period from " + start);
            } else {
                prices.add(new Price(from, from.plus(step), unit.perKwh(point.amount()), point.place()));
            }
        }
    }

    private static <T> T parse(Map<String, String> fields, String name, Function<String, T> parser, String place) {
        String text = fields.get(name);
        if (text == null) {
            throw new BadInputException(place, "has no " + name);
        }
        try {
            return parser.apply(text);
        } catch (DateTimeException | NumberFormatException e) {
            throw new BadInputException(place, FaultList.quote(text) + " is not a valid " + name);
        }
    }
}
