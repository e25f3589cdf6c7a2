package org.commonwatt.web;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.github.therapi.runtimejavadoc.ClassJavadoc;
import com.github.therapi.runtimejavadoc.Comment;
import com.github.therapi.runtimejavadoc.CommentFormatter;
import com.github.therapi.runtimejavadoc.RuntimeJavadoc;
import io.swagger.v3.oas.models.media.JsonSchema;
import io.swagger.v3.oas.models.media.Schema;
import java.lang.reflect.RecordComponent;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.commonwatt.wire.Json;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;
import tools.jackson.databind.JavaType;

/**
 * JSON schemas of records, as {@link Json} reads and writes them, described by their Javadoc. Swagger's own resolver
 * uses another Jackson, which knows nothing of our nullness, and merges records that share a name.
 */
final class RecordSchemas {
    private final Set<String> qualified;
    private final Map<String, Set<Class<?>>> classesByName = new HashMap<>();
    private final Set<JavaType> seen = new HashSet<>();

    @SuppressWarnings("rawtypes") // As Swagger's model declares it.
    private final Map<String, Schema> named = new TreeMap<>();

    /** Records with one of these simple names get that of their outer class or package before it. */
    RecordSchemas(Set<String> qualified) {
        this.qualified = qualified;
    }

    @SuppressWarnings("rawtypes") // As Swagger's model declares it.
    Map<String, Schema> named() {
        return named;
    }

    /** The simple names that more than one of the records so far has. */
    Set<String> sharedNames() {
        return classesByName.entrySet().stream()
                .filter(entry -> entry.getValue().size() > 1)
                .map(Map.Entry::getKey)
                .collect(Collectors.toSet());
    }

    Schema<?> of(JavaType type) {
        if (type.isRecordType()) {
            if (seen.add(type)) {
                named.put(name(type), ofRecord(type));
            }
            return new JsonSchema().$ref(name(type));
        }
        if (type.isMapLikeType()) {
            return typed("object").additionalProperties(of(type.getContentType()));
        }
        if (type.isArrayType() || type.isCollectionLikeType()) {
            return typed("array").items(of(type.getContentType()));
        }
        if (type.isEnumType()) {
            JsonSchema words = typed("string");
            for (Object constant : type.getRawClass().getEnumConstants()) {
                words.addEnumItemObject(Json.mapper().convertValue(constant, String.class));
            }
            return words;
        }
        return switch (type.getRawClass().getSimpleName()) {
            case "double", "Double" -> typed("number").format("double");
            case "BigDecimal" -> typed("number");
            case "int", "Integer" -> typed("integer").format("int32");
            case "long", "Long" -> typed("integer").format("int64");
            case "boolean", "Boolean" -> typed("boolean");
            case "Instant", "OffsetDateTime" -> typed("string").format("date-time");
            case "LocalDate" -> typed("string").format("date");
            case "Duration" -> typed("string").format("duration");
            case "LocalTime" -> typed("string").examples(List.of("17:30"));
            case "ZoneId" -> typed("string").examples(List.of("Europe/Vienna"));
            case "String", "URI", "YearMonth" -> typed("string");
            default -> new JsonSchema();
        };
    }

    private Schema<?> ofRecord(JavaType type) {
        Class<?> raw = type.getRawClass();
        classesByName
                .computeIfAbsent(raw.getSimpleName(), name -> new HashSet<>())
                .add(raw);
        JsonSchema schema = typed("object");
        schema.setDescription(text(RuntimeJavadoc.getJavadoc(raw).getComment()));
        addComponents(type, schema);
        return schema;
    }

    private void addComponents(JavaType type, JsonSchema schema) {
        ClassJavadoc javadoc = RuntimeJavadoc.getJavadoc(type.getRawClass());
        for (RecordComponent component : type.getRawClass().getRecordComponents()) {
            JavaType inner =
                    Json.mapper().getTypeFactory().resolveMemberType(component.getGenericType(), type.getBindings());
            if (component.getAccessor().isAnnotationPresent(JsonUnwrapped.class)) {
                addComponents(inner, schema);
                continue;
            }
            Schema<?> property = of(inner);
            if (component.getAnnotatedType().isAnnotationPresent(Nullable.class)) {
                property = new JsonSchema().addAnyOfItem(property).addAnyOfItem(typed("null"));
            } else {
                schema.addRequiredItem(component.getName());
            }
            property.setDescription(javadoc.getRecordComponents().stream()
                    .filter(param -> param.getName().equals(component.getName()))
                    .findFirst()
                    .map(param -> text(param.getComment()))
                    .orElse(null));
            schema.addProperty(component.getName(), property);
        }
    }

    /** A {@code Page<KeyView>} is a {@code KeyViewPage}. */
    private String name(JavaType type) {
        Class<?> raw = type.getRawClass();
        String arguments =
                type.getBindings().getTypeParameters().stream().map(this::name).collect(Collectors.joining());
        if (!qualified.contains(raw.getSimpleName())) {
            return arguments + raw.getSimpleName();
        }
        String outer = raw.getEnclosingClass() == null
                ? StringUtils.capitalize(StringUtils.unqualify(raw.getPackageName()))
                : raw.getEnclosingClass().getSimpleName().replace("Controller", "");
        return arguments + outer + raw.getSimpleName();
    }

    private static JsonSchema typed(String type) {
        JsonSchema schema = new JsonSchema();
        schema.addType(type);
        return schema;
    }

    private static @Nullable String text(Comment comment) {
        String text = new CommentFormatter()
                .format(comment)
                .replaceAll("\\{@link ([^} ]*)[^}]*}", "`$1`")
                .replaceAll("</?code>", "`")
                .replaceAll("\\s+", " ")
                .strip();
        return text.isEmpty() ? null : text;
    }
}
