package org.commonwatt.wire;

import java.lang.reflect.Type;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.regex.Pattern;
import org.commonwatt.json.internal.StrictJson;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Fault;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.exc.MismatchedInputException;
import tools.jackson.databind.exc.PropertyBindingException;
import tools.jackson.databind.json.JsonMapper;

/**
 * JSON for records. Reading is strict: a component must be present unless it is {@code @Nullable}, so a missing number
 * is never zero, and an unknown or repeated key is a fault, so a misspelt one is never a default. Writing is
 * repeatable: components in their order, map keys sorted, and the shortest numbers that read back exactly.
 */
public final class Json {
    private static final JsonMapper MAPPER = StrictJson.MAPPER;

    private static final Pattern SETTINGS = Pattern.compile(
            "[:,] (enable|from) `[^`]*`( to allow)?| \\((not recognized as one since|consider enabling) .*");

    private Json() {}

    public static JsonMapper mapper() {
        return MAPPER;
    }

    public static String write(Object value) {
        return MAPPER.writeValueAsString(value);
    }

    public static byte[] writeBytes(Object value) {
        return MAPPER.writeValueAsBytes(value);
    }

    public static <T> T read(String json, Class<T> type) {
        return read(json.getBytes(StandardCharsets.UTF_8), type);
    }

    /** Throws {@link BadInputException} with every fault in the text. */
    public static <T> T read(byte[] json, Class<T> type) {
        return type.cast(read(json, (Type) type));
    }

    /** As above, for a generic type. */
    public static Object read(byte[] json, Type type) {
        try {
            return present(StrictJson.FAIL_FAST.readValue(json, MAPPER.constructType(type)));
        } catch (JacksonException first) {
            throw new BadInputException(faults(json, type, first));
        }
    }

    /** Passes over unknown keys: for answers from a peer that may be newer than this program. */
    public static <T> T readLenient(byte[] json, Class<T> type) {
        try {
            return present(MAPPER.readerFor(type)
                    .without(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
                    .readValue(json));
        } catch (JacksonException e) {
            throw new BadInputException(List.of(fault(e)));
        }
    }

    /** The place and cause of one failure to read. */
    public static Fault fault(JacksonException e) {
        StringBuilder path = new StringBuilder();
        for (JacksonException.Reference step : e.getPath()) {
            path.append(
                    step.getPropertyName() == null
                            ? "[" + step.getIndex() + "]"
                            : (path.isEmpty() ? "" : ".") + step.getPropertyName());
        }
        TokenStreamLocation at = e.getLocation();
        String line =
                at == null || at.getLineNr() < 1 ? "JSON" : "line " + at.getLineNr() + ", column " + at.getColumnNr();
        return new Fault(path.isEmpty() ? line : path.toString(), cause(e));
    }

    /** Jackson's own words, less those that name Java's classes and its own settings. */
    private static String cause(JacksonException e) {
        String said = String.valueOf(e.getOriginalMessage()).split(" \\((start marker|for \\w+ starting) at|\n", 2)[0];
        if (e instanceof PropertyBindingException) {
            return "is not a known key";
        }
        if (said.startsWith("Trailing token")) {
            return "has more text after the end of its value";
        }
        if (said.contains("cannot be deserialized as `java.math.")) {
            return "must be a finite number of a usual size";
        }
        if (e instanceof MismatchedInputException wrong && wrong.getTargetType() != null && said.contains("`")) {
            return "must be " + JsonShape.expected(MAPPER.constructType(wrong.getTargetType()));
        }
        return SETTINGS.matcher(said).replaceAll("");
    }

    /** Binding stops at the first fault. Only then is it worth a slower pass that finds them all. */
    private static List<Fault> faults(byte[] json, Type type, JacksonException first) {
        try {
            List<Fault> all = JsonShape.faults(json, type);
            return all.isEmpty() ? List.of(fault(first)) : all;
        } catch (JacksonException syntax) {
            return List.of(fault(syntax));
        }
    }

    private static <T> T present(@Nullable T value) {
        if (value == null) {
            throw new BadInputException("JSON", "is null");
        }
        return value;
    }
}
