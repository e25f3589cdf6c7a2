package org.commonwatt.cli.scenario;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.commonwatt.market.BadInputException;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.InputFile;
import org.commonwatt.table.Spelling;
import org.commonwatt.table.TableOptions;
import org.commonwatt.wire.Json;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;

/**
 * An object of a hand-written JSON file. Unlike a mapper, it knows each key's line and goes on after a fault. A value
 * that is absent, null or at fault is given as {@code null}.
 */
final class JsonObject {
    private record Value(
            int line, JsonToken type, String text, @Nullable JsonObject object, List<Value> items) {}

    private static final int MAX_CHARS = 1 << 20;
    private static final JsonFactory JSON = JsonFactory.builder()
            .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS)
            .enable(JsonReadFeature.ALLOW_TRAILING_COMMA)
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .build();

    private final InputFile file;
    private final FaultList faults;
    private final int line;
    private final Map<String, Value> entries = new LinkedHashMap<>();

    private JsonObject(InputFile file, FaultList faults, JsonParser parser) {
        this.file = file;
        this.faults = faults;
        line = parser.currentTokenLocation().getLineNr();
        while (parser.nextToken() == JsonToken.PROPERTY_NAME) {
            String key = parser.currentName();
            int keyLine = parser.currentTokenLocation().getLineNr();
            parser.nextToken();
            Value earlier = entries.putIfAbsent(key, value(parser, keyLine));
            if (earlier != null) {
                faults.add(
                        file.place(keyLine),
                        "key " + FaultList.quote(key) + " is given twice, first on line " + earlier.line());
            }
        }
    }

    private Value value(JsonParser parser, int valueLine) {
        JsonToken type = parser.currentToken();
        String text = parser.getString();
        JsonObject object = type == JsonToken.START_OBJECT ? new JsonObject(file, faults, parser) : null;
        List<Value> items = new ArrayList<>();
        while (type == JsonToken.START_ARRAY && parser.nextToken() != JsonToken.END_ARRAY) {
            items.add(value(parser, parser.currentTokenLocation().getLineNr()));
        }
        return new Value(valueLine, type, text, object, items);
    }

    static @Nullable JsonObject read(InputFile file, TableOptions options, FaultList faults) {
        try (JsonParser parser = JSON.createParser(ObjectReadContext.empty(), file.text(options, MAX_CHARS))) {
            JsonToken first = parser.nextToken();
            if (first != JsonToken.START_OBJECT) {
                faults.add(file.name(), first == null ? "is empty" : "must hold one JSON object, in { and }");
                return null;
            }
            JsonObject object = new JsonObject(file, faults, parser);
            if (parser.nextToken() != null) {
                faults.add(file.place(parser.currentTokenLocation().getLineNr()), "more follows the closing }");
            }
            return object;
        } catch (JacksonException e) {
            String place = e.getLocation() == null
                    ? file.name()
                    : file.place(e.getLocation().getLineNr());
            faults.add(place, "is not valid JSON: " + Json.fault(e).cause());
        } catch (BadInputException e) {
            faults.addAll(e.faults());
        }
        return null;
    }

    /** Finds missing keys, and unknown ones that look like an absent one. Other unknown keys are notes. */
    void expect(List<String> required, List<String> optional) {
        List<String> known = Stream.concat(required.stream(), optional.stream()).toList();
        List<String> absent =
                known.stream().filter(key -> !entries.containsKey(key)).toList();
        Set<String> suggested = new HashSet<>();
        entries.forEach((key, entry) -> {
            if (!known.contains(key)) {
                // So short a name is one slip from notes that files have always been free to hold, such as "lat".
                Spelling.closest(key, absent)
                        .filter(meant ->
                                !meant.equals("vat") || Spelling.key(key).contains(meant))
                        .ifPresent(meant -> {
                            suggested.add(meant);
                            faults.add(
                                    file.place(entry.line()),
                                    "unknown key " + FaultList.quote(key) + "; did you mean " + meant + "?");
                        });
            }
        });
        for (String key : required) {
            Value entry = entries.get(key);
            if (entry == null && !suggested.contains(key)) {
                faults.add(file.place(line), "key " + key + " is missing");
            } else if (entry != null && entry.type() == JsonToken.VALUE_NULL) {
                fault(key, "needs a value, not null");
            }
        }
    }

    /** As {@link #expect}, where a key that is passed over could change a bill. */
    void expectOnly(List<String> required, List<String> optional) {
        expect(required, optional);
        List<String> known = Stream.concat(required.stream(), optional.stream()).toList();
        List<String> absent =
                known.stream().filter(key -> !entries.containsKey(key)).toList();
        entries.keySet().stream()
                .filter(key ->
                        !known.contains(key) && Spelling.closest(key, absent).isEmpty())
                .forEach(key -> fault(key, "is unknown; the keys here are " + String.join(", ", known)));
    }

    /** The constant that prints as the key's text, in any case. */
    <E extends Enum<E>> @Nullable E choice(String key, Class<E> type) {
        String text = text(key);
        for (E constant : type.getEnumConstants()) {
            if (constant.toString().equalsIgnoreCase(text)) {
                return constant;
            }
        }
        if (text != null) {
            fault(key, "must be one of " + Arrays.toString(type.getEnumConstants()) + ", not " + FaultList.quote(text));
        }
        return null;
    }

    /** The objects of a list; none if the key is absent. */
    List<JsonObject> objects(String key) {
        Value entry = entry(key, "a list, in [ and ]", type -> type == JsonToken.START_ARRAY);
        List<JsonObject> objects = new ArrayList<>();
        for (Value item : entry == null ? List.<Value>of() : entry.items()) {
            JsonObject object = item.object();
            if (object == null) {
                faults.add(file.place(item.line()), "each item of " + key + " must be an object, in { and }");
            } else {
                objects.add(object);
            }
        }
        return objects;
    }

    /** As {@link #objects}, where a single object may stand without a list. */
    List<JsonObject> oneOrMoreObjects(String key) {
        Value entry = entries.get(key);
        JsonObject single = entry == null ? null : entry.object();
        return single == null ? objects(key) : List.of(single);
    }

    /** The ids of a list; none if the key is absent. */
    List<String> ids(String key) {
        Value entry = entry(key, "a list, in [ and ]", type -> type == JsonToken.START_ARRAY);
        List<String> ids = new ArrayList<>();
        for (Value item : entry == null ? List.<Value>of() : entry.items()) {
            if (item.type() == JsonToken.VALUE_STRING || item.type() == JsonToken.VALUE_NUMBER_INT) {
                ids.add(item.text().strip());
            } else {
                faults.add(file.place(item.line()), "each item of " + key + " must be text in quotes");
            }
        }
        return ids;
    }

    @Nullable
    String text(String key) {
        Value entry = entry(key, "text in quotes", type -> type == JsonToken.VALUE_STRING);
        return entry == null ? null : entry.text().strip();
    }

    /** Ids are text, but a bus called 150 may be written without quotes. */
    @Nullable
    String id(String key) {
        Value entry = entries.get(key);
        return entry != null && entry.type() == JsonToken.VALUE_NUMBER_INT ? entry.text() : text(key);
    }

    @Nullable
    Double number(String key) {
        Value entry = entry(key, "a number", JsonToken::isNumeric);
        if (entry == null) {
            return null;
        }
        double value = entry.text().endsWith("INF") ? Double.NaN : Double.parseDouble(entry.text());
        if (!Double.isFinite(value)) {
            fault(key, FaultList.quote(entry.text()) + " is not a finite number");
            return null;
        }
        return value;
    }

    @Nullable
    JsonObject object(String key) {
        Value entry = entry(key, "an object, in { and }", type -> type == JsonToken.START_OBJECT);
        return entry == null ? null : entry.object();
    }

    /** The keys that are one of {@code wanted}, or hold one at any depth. */
    List<String> keysHolding(List<String> wanted) {
        return entries.entrySet().stream()
                .filter(e -> wanted.contains(e.getKey())
                        || (e.getValue().object() != null
                                && !e.getValue().object().keysHolding(wanted).isEmpty()))
                .map(Map.Entry::getKey)
                .toList();
    }

    String place(String key) {
        Value entry = entries.get(key);
        return file.place(entry == null ? line : entry.line()) + ", key " + key;
    }

    void fault(String key, String cause) {
        faults.addIfFirst(place(key), cause);
    }

    private @Nullable Value entry(String key, String expected, Predicate<JsonToken> fits) {
        Value entry = entries.get(key);
        if (entry == null || entry.type() == JsonToken.VALUE_NULL) {
            return null;
        }
        if (!fits.test(entry.type())) {
            String found =
                    switch (entry.type()) {
                        case VALUE_STRING -> "the text " + FaultList.quote(entry.text());
                        case START_OBJECT -> "an object";
                        case START_ARRAY -> "a list";
                        default -> entry.text();
                    };
            fault(key, "must be " + expected + ", not " + found);
            return null;
        }
        return entry;
    }
}
