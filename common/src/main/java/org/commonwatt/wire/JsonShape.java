package org.commonwatt.wire;

import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.commonwatt.json.internal.RequiredUnlessNullable;
import org.commonwatt.market.Fault;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.JsonNode;

/** Lists every place where a JSON value does not have the shape of a type, in a user's words. */
final class JsonShape {
    private static final int MAX_FAULTS = 100;

    private final List<Fault> faults = new ArrayList<>();

    private JsonShape() {}

    static List<Fault> faults(JsonNode value, Type type) {
        JsonShape shape = new JsonShape();
        shape.check(value, Json.mapper().constructType(type), "");
        return shape.faults;
    }

    private void check(JsonNode value, JavaType type, String place) {
        if (value.isMissingNode() || value.isNull()) {
            fault(place, "is missing; it must be " + expected(type));
        } else if (type.isRecordType() && value.isObject()) {
            checkRecord(value, type, place);
        } else if (type.isMapLikeType() && value.isObject()) {
            value.properties()
                    .forEach(entry -> check(entry.getValue(), type.getContentType(), child(place, entry.getKey())));
        } else if ((type.isArrayType() || type.isCollectionLikeType()) && value.isArray()) {
            for (int k = 0; k < value.size(); k++) {
                check(value.get(k), type.getContentType(), place + "[" + k + "]");
            }
        } else {
            try {
                Json.mapper().treeToValue(value, type);
            } catch (JacksonException e) {
                String found = value.toString();
                fault(
                        place,
                        "must be " + expected(type) + ", not "
                                + (found.length() > 40 ? found.substring(0, 40) + "..." : found));
            }
        }
    }

    private void checkRecord(JsonNode value, JavaType type, String place) {
        List<String> names = new ArrayList<>();
        for (RecordComponent component : type.getRawClass().getRecordComponents()) {
            names.add(component.getName());
            if (value.hasNonNull(component.getName()) || RequiredUnlessNullable.isRequired(component)) {
                JavaType inner = Json.mapper()
                        .getTypeFactory()
                        .resolveMemberType(component.getGenericType(), type.getBindings());
                check(value.path(component.getName()), inner, child(place, component.getName()));
            }
        }
        for (String name : value.propertyNames()) {
            if (!names.contains(name)) {
                fault(child(place, name), "is not a known key; the keys here are " + String.join(", ", names));
            }
        }
    }

    private static String expected(JavaType type) {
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

    private void fault(String place, String cause) {
        if (faults.size() < MAX_FAULTS) {
            faults.add(new Fault(place.isEmpty() ? "JSON" : place, cause));
        }
    }
}
