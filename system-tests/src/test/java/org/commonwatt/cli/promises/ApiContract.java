package org.commonwatt.cli.promises;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import org.commonwatt.wire.Json;
import tools.jackson.databind.JsonNode;

/** An OpenAPI document as a {@link Contract}. Wording and the names of schemas are no part of it. */
public final class ApiContract {
    private final JsonNode document;
    private final Set<String> facts = new HashSet<>();
    private final Set<String> openReferences = new HashSet<>();

    private ApiContract(JsonNode document) {
        this.document = document;
    }

    public static void hold(Path file, JsonNode served) throws IOException {
        String text = Json.mapper().writerWithDefaultPrettyPrinter().writeValueAsString(served);
        Contract.hold(file, facts(Json.mapper().readTree(file)), facts(served), text);
    }

    static Set<String> facts(JsonNode document) {
        ApiContract contract = new ApiContract(document);
        document.path("paths")
                .forEachEntry((path, methods) -> methods.forEachEntry((method, operation) ->
                        contract.route(method.toUpperCase(Locale.ROOT) + " " + path, operation)));
        return contract.facts;
    }

    private void route(String route, JsonNode operation) {
        facts.add(route);
        operation.path("x-roles").forEach(role -> facts.add(route + " role " + role.asString()));
        for (JsonNode parameter : operation.path("parameters")) {
            String name =
                    parameter.get("in").asString() + " " + parameter.get("name").asString();
            schema(route + " " + name, parameter.path("schema"), true);
            if (parameter.path("required").asBoolean(false)) {
                facts.add(route + Contract.DEMANDS + name);
            }
        }
        if (operation.at("/requestBody/required").asBoolean(false)) {
            facts.add(route + Contract.DEMANDS + "a body");
        }
        content(route + " body", operation.path("requestBody"), true);
        operation.path("responses").forEachEntry((status, answer) -> content(route + " " + status, answer, false));
    }

    private void content(String place, JsonNode body, boolean input) {
        if (!input) {
            facts.add(place);
        }
        body.path("content")
                .forEachEntry((type, media) -> schema(place + " " + type + " ", media.path("schema"), input));
    }

    private void schema(String place, JsonNode schema, boolean input) {
        facts.add(place);
        if (schema.has("$ref")) {
            String reference = schema.get("$ref").asString();
            if (openReferences.add(reference)) {
                schema(place, document.requiredAt(reference.substring(1)), input);
                openReferences.remove(reference);
            }
        } else if (schema.has("anyOf")) {
            schema.get("anyOf").forEach(choice -> schema(place, choice, input));
        } else {
            // An input must go on taking each type. An answer must not start to give another.
            String type = (schema.path("type") + " " + schema.path("format")).strip();
            facts.add(place + (input ? " takes " : Contract.DEMANDS + "reading ") + type);
            schema.path("enum").forEach(value -> facts.add(place + " = " + value));
            for (JsonNode name : schema.path("required")) {
                facts.add(place + (input ? Contract.DEMANDS : " always has ") + name);
            }
            schema.path("properties").forEachEntry((name, field) -> schema(place + "." + name, field, input));
            for (String inner : Set.of("items", "additionalProperties")) {
                if (schema.path(inner).isObject()) {
                    schema(place + "[]", schema.get(inner), input);
                }
            }
        }
    }
}
