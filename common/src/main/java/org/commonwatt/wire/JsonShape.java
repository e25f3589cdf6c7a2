package org.commonwatt.wire;

import java.io.StringWriter;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.commonwatt.json.internal.RequiredUnlessNullable;
import org.commonwatt.market.Fault;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.ObjectReader;

/**
 * Lists the places where a JSON text does not have the shape of a type, in a user's words. It reads token by token and
 * stops at a hundred faults, since a tree of a large text takes thirty times its size.
 */
final class JsonShape {
    private static final int MAX_FAULTS = 100;
    private static final int MAX_QUOTED = 40;
    private static final ObjectReader VALUES =
            Json.mapper().reader().without(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

    private final JsonParser parser;
    private int found;

    private JsonShape(JsonParser parser) {
        this.parser = parser;
    }

    /** Throws {@link JacksonException} if it comes to something that is not JSON. */
    static List<Fault> faults(byte[] json, Type type) {
        try (JsonParser parser = Json.mapper().createParser(json)) {
            List<Fault> faults = new ArrayList<>();
            parser.nextToken();
            new JsonShape(parser).check(Json.mapper().constructType(type), "", faults);
            return faults;
        }
    }

    /** Checks the value that starts at the current token, and moves to its last token. */
    private void check(JavaType type, String place, List<Fault> faults) {
        JsonToken token = parser.currentToken();
        if (token == null || token == JsonToken.VALUE_NULL) {
            missing(type, place, faults);
        } else if (type.isJavaLangObject() || type.isTypeOrSubTypeOf(JsonNode.class)) {
            parser.skipChildren();
        } else if (type.isRecordType() && token == JsonToken.START_OBJECT) {
            checkRecord(type, place, faults);
        } else if (type.isMapLikeType() && token == JsonToken.START_OBJECT) {
            while (nextEntry()) {
                check(type.getContentType(), child(place, parser.currentName()), faults);
            }
        } else if ((type.isArrayType() || type.isCollectionLikeType()) && token == JsonToken.START_ARRAY) {
            for (int k = 0; nextEntry(); k++) {
                check(type.getContentType(), place + "[" + k + "]", faults);
            }
        } else if (token.isStructStart()) {
            fault(place, "must be " + expected(type) + ", not " + shortened(skipQuoting()), faults);
        } else if (!(token.isNumeric() && type.hasRawClass(double.class))) {
            JsonNode value = VALUES.readTree(parser);
            try {
                Json.mapper().treeToValue(value, type);
            } catch (JacksonException e) {
                fault(place, "must be " + expected(type) + ", not " + shortened(value.toString()), faults);
            }
        }
    }

    /** Faults are listed in the order of the components, and unknown keys last. */
    private void checkRecord(JavaType type, String place, List<Fault> faults) {
        Map<String, RecordComponent> components = new LinkedHashMap<>();
        for (RecordComponent component : type.getRawClass().getRecordComponents()) {
            components.put(component.getName(), component);
        }
        Map<String, List<Fault>> given = new HashMap<>();
        List<Fault> unknown = new ArrayList<>();
        while (nextEntry()) {
            String name = parser.currentName();
            RecordComponent component = components.get(name);
            if (component == null) {
                fault(
                        child(place, name),
                        "is not a known key; the keys here are " + String.join(", ", components.keySet()),
                        unknown);
                parser.skipChildren();
            } else if (!parser.hasToken(JsonToken.VALUE_NULL)) {
                check(
                        typeOf(component, type),
                        child(place, name),
                        given.computeIfAbsent(name, key -> new ArrayList<>()));
            }
        }
        components.forEach((name, component) -> {
            List<Fault> own = given.get(name);
            if (own != null) {
                faults.addAll(own);
            } else if (RequiredUnlessNullable.isRequired(component)) {
                missing(typeOf(component, type), child(place, name), faults);
            }
        });
        faults.addAll(unknown);
    }

    /** Moves to the next value of the current list or object. False at its end, or once there are faults enough. */
    private boolean nextEntry() {
        return found < MAX_FAULTS && !parser.nextValue().isStructEnd();
    }

    /** Passes over a list or an object, and gives the start of its text. */
    private String skipQuoting() {
        StringWriter start = new StringWriter();
        try (JsonGenerator copy = Json.mapper().createGenerator(start)) {
            for (int depth = 0; ; parser.nextToken()) {
                if (start.getBuffer().length() <= MAX_QUOTED) {
                    copy.copyCurrentEvent(parser);
                    copy.flush();
                }
                JsonToken token = parser.currentToken();
                depth += token.isStructStart() ? 1 : token.isStructEnd() ? -1 : 0;
                if (depth == 0) {
                    return start.toString();
                }
            }
        }
    }

    private static String shortened(String text) {
        return text.length() > MAX_QUOTED ? text.substring(0, MAX_QUOTED) + "..." : text;
    }

    private static JavaType typeOf(RecordComponent component, JavaType owner) {
        return Json.mapper().getTypeFactory().resolveMemberType(component.getGenericType(), owner.getBindings());
    }

    static String expected(JavaType type) {
        Class<?> raw = type.getRawClass();
        if (raw.isEnum()) {
            return "one of " + Arrays.toString(raw.getEnumConstants());
        }
        if (type.isArrayType() || type.isCollectionLikeType()) {
            return "a list";
        }
        return switch (raw.getSimpleName()) {
            case "double", "Double", "BigDecimal" -> "a number";
            case "int", "Integer", "long", "Long" -> "a whole number";
            case "boolean", "Boolean" -> "true or false";
            case "String" -> "text";
            case "Instant" -> "a time with its offset, such as 2026-03-01T12:00:00Z";
            case "LocalTime" -> "a time of day, such as 17:30";
            case "ZoneId" -> "a time zone, such as Europe/Vienna";
            default -> "an object";
        };
    }

    private static String child(String place, String name) {
        return place.isEmpty() ? name : place + "." + name;
    }

    private void missing(JavaType type, String place, List<Fault> faults) {
        fault(place, "is missing; it must be " + expected(type), faults);
    }

    private void fault(String place, String cause, List<Fault> faults) {
        if (found < MAX_FAULTS) {
            found++;
            faults.add(new Fault(place.isEmpty() ? "JSON" : place, cause));
        }
    }
}
