package org.commonwatt.prices.internal;

import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.commonwatt.market.BadInputException;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.InputFile;
import org.commonwatt.table.TableOptions;
import org.commonwatt.wire.Json;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;

/** Reads the answers of aWATTar, Octopus and Energy-Charts. */
final class JsonPrices {
    private static final int MAX_CHARS = 8 << 20;
    private static final String WITH_VAT = "value_inc_vat";
    private static final String WITHOUT_VAT = "value_exc_vat";

    private final String name;
    private final PriceOptions options;
    private final List<String> passedOver = new ArrayList<>();

    private JsonPrices(String name, PriceOptions options) {
        this.name = name;
        this.options = options;
    }

    static PriceFile read(InputFile file, PriceOptions options) {
        JsonNode root;
        try {
            root = Json.mapper().readTree(file.text(TableOptions.DETECT, MAX_CHARS));
        } catch (JacksonException e) {
            throw new BadInputException(file.name() + ", " + Json.fault(e).place(), "is not whole, valid JSON");
        }
        JsonPrices reader = new JsonPrices(file.name(), options);
        if (root.path("unix_seconds").isArray()) {
            return reader.energyCharts(root);
        }
        if (isListOf(root.path("data"), "marketprice")) {
            return reader.awattar(root.get("data"));
        }
        if (isListOf(root.path("results"), "valid_from")) {
            return reader.octopus(root);
        }
        throw new BadInputException(
                file.name(),
                "is JSON, but not the prices of aWATTar (data), Octopus (results) or Energy-Charts (unix_seconds)");
    }

    private static boolean isListOf(JsonNode list, String field) {
        return list.isArray() && (list.isEmpty() || list.get(0).has(field));
    }

    private PriceFile awattar(JsonNode rows) {
        field("marketprice");
        SeriesChoice.of(List.of(""), options, name, passedOver);
        if (rows.isEmpty()) {
            throw new NoPricesException("holds no prices");
        }
        PriceUnit unit = unit(rows.get(0), name + ", data[0]");
        List<Price> prices = new ArrayList<>();
        for (JsonNode row : rows) {
            String place = name + ", data[" + prices.size() + "]";
            if (!row.path("unit").equals(rows.get(0).path("unit"))
                    && !unit(row, place).agreesWith(unit)) {
                throw new BadInputException(place + ".unit", "is not " + unit.name() + ", as the first price's is");
            }
            prices.add(new Price(
                    Instant.ofEpochMilli(whole(row.path("start_timestamp"), place + ".start_timestamp")),
                    Instant.ofEpochMilli(whole(row.path("end_timestamp"), place + ".end_timestamp")),
                    unit.perKwh(number(row.path("marketprice"), place + ".marketprice")),
                    place));
        }
        Map<String, String> fields = Map.of("start", "start_timestamp", "end", "end_timestamp", "price", "marketprice");
        return PriceFile.of(
                new PriceLayout("aWATTar", fields, passedOver, unit, "UTC", PriceLayout.START_AND_END), prices, null);
    }

    private PriceFile octopus(JsonNode root) {
        String field = field(WITH_VAT, WITHOUT_VAT);
        passedOver.add(field.equals(WITH_VAT) ? WITHOUT_VAT : WITH_VAT);
        PriceUnit unit = PriceUnit.of("p/kWh", name).checkedAgainst(options, name);
        JsonNode rows = root.get("results");
        List<String> methods =
                rows.valueStream().map(row -> text(row.path("payment_method"))).toList();
        // A row without a payment method holds for all of them.
        String method =
                SeriesChoice.of(methods.stream().filter(one -> !one.isEmpty()).toList(), options, name, passedOver);
        List<Price> prices = new ArrayList<>();
        for (int k = 0; k < rows.size(); k++) {
            JsonNode row = rows.get(k);
            String place = name + ", results[" + k + "]";
            if (methods.get(k).isEmpty() || methods.get(k).equals(method)) {
                prices.add(new Price(
                        time(row.path("valid_from"), place + ".valid_from"),
                        row.path("valid_to").isNull() ? null : time(row.path("valid_to"), place + ".valid_to"),
                        unit.perKwh(number(row.path(field), place + "." + field)),
                        place));
            }
        }
        Map<String, String> fields = Map.of("start", "valid_from", "end", "valid_to", "price", field);
        String next = text(root.path("next"));
        return PriceFile.of(
                new PriceLayout("Octopus", fields, passedOver, unit, "UTC", PriceLayout.START_AND_END),
                prices,
                next.isEmpty() ? null : next);
    }

    private PriceFile energyCharts(JsonNode root) {
        field("price");
        SeriesChoice.of(List.of(""), options, name, passedOver);
        JsonNode times = root.get("unix_seconds");
        JsonNode values = root.path("price");
        if (!values.isArray() || values.size() != times.size()) {
            throw new BadInputException(name, "has " + times.size() + " times, but " + values.size() + " prices");
        }
        PriceUnit unit = unit(root, name);
        List<Steps.Point> points = new ArrayList<>();
        for (int k = 0; k < times.size(); k++) {
            String place = name + ", price[" + k + "]";
            points.add(new Steps.Point(
                    Instant.ofEpochSecond(whole(times.get(k), name + ", unix_seconds[" + k + "]")),
                    values.get(k).isNull() ? null : unit.perKwh(number(values.get(k), place)),
                    place));
        }
        Map<String, String> fields = Map.of("start", "unix_seconds", "price", "price");
        return PriceFile.of(
                new PriceLayout("Energy-Charts", fields, passedOver, unit, "UTC", "start"),
                Steps.prices(points, false),
                null);
    }

    /** The field that the options name, or else the first. */
    private String field(String... fields) {
        if (options.column() != null && !List.of(fields).contains(options.column())) {
            throw new BadInputException("--column", "must be " + String.join(" or ", fields) + " for this format");
        }
        return options.column() == null ? fields[0] : options.column();
    }

    private PriceUnit unit(JsonNode owner, String place) {
        if (owner.hasNonNull("unit")) {
            return PriceUnit.of(text(owner.get("unit")), place).checkedAgainst(options, place);
        }
        if (options.unit() == null) {
            throw new BadInputException(place, "does not say the unit of its prices; give --unit, such as EUR/MWh");
        }
        return PriceUnit.of(options.unit(), "--unit");
    }

    private static String text(JsonNode value) {
        return value.isString() ? value.asString() : "";
    }

    private static double number(JsonNode value, String place) {
        if (!value.isNumber() || !Double.isFinite(value.numberValue().doubleValue())) {
            throw wrong(value, place, "a number");
        }
        return value.numberValue().doubleValue();
    }

    private static long whole(JsonNode value, String place) {
        double number = number(value, place);
        if (number != Math.rint(number) || Math.abs(number) > 1e15) {
            throw wrong(value, place, "a Unix time");
        }
        return (long) number;
    }

    private static Instant time(JsonNode value, String place) {
        try {
            return OffsetDateTime.parse(text(value)).toInstant();
        } catch (DateTimeParseException e) {
            throw wrong(value, place, "a time with its offset");
        }
    }

    private static BadInputException wrong(JsonNode value, String place, String expected) {
        return new BadInputException(
                place,
                value.isMissingNode() ? "is missing" : FaultList.quote(value.toString()) + " is not " + expected);
    }
}
