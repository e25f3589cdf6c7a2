package org.commonwatt.cli.demo;

import static org.assertj.core.api.Assertions.assertThat;

import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import org.commonwatt.wire.HttpClients;
import org.commonwatt.wire.Json;
import org.springframework.util.AntPathMatcher;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Calls a service, and holds each answer, and each request that it accepts, against the service's OpenAPI document. */
final class DescribedApi {
    private static final HttpClient HTTP = HttpClients.builder(null).build();
    private static final SchemaRegistry SCHEMAS = SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12);

    final JsonNode document;
    private final String url;

    DescribedApi(String url) throws IOException, InterruptedException {
        this.url = url;
        this.document = Json.mapper()
                .readTree(send(HttpRequest.newBuilder(URI.create(url + "/v3/api-docs")))
                        .body());
    }

    JsonNode call(String key, String method, String path, Object body, int status)
            throws IOException, InterruptedException {
        HttpResponse<String> response = send(HttpRequest.newBuilder(URI.create(url + path))
                .header("Authorization", "Bearer " + key)
                .header("Content-Type", "application/json")
                .method(method, HttpRequest.BodyPublishers.ofString(body == null ? "" : Json.write(body))));
        assertThat(response.statusCode()).as(response.body()).isEqualTo(status);
        JsonNode operation = operation(method, URI.create(path).getPath());
        if (body != null && status < 300) {
            assertThat(faults(
                            operation.at("/requestBody/content/application~1json/schema"),
                            Json.mapper().valueToTree(body)))
                    .isEmpty();
        }
        JsonNode responses = operation.get("responses");
        JsonNode described = responses.required(status < 300 || responses.has("" + status) ? "" + status : "default");
        JsonNode answer = Json.mapper().readTree(response.body());
        if (response.body().isEmpty()) {
            assertThat(described.has("content")).isFalse();
        } else {
            String type = response.headers().firstValue("Content-Type").orElseThrow();
            assertThat(faults(described.required("content").required(type).required("schema"), answer))
                    .as(path)
                    .isEmpty();
        }
        return answer;
    }

    /** Records are closed here, so that a key which the document lacks is a fault. */
    List<?> faults(JsonNode schema, JsonNode value) {
        ObjectNode whole = (ObjectNode) schema.deepCopy();
        whole.set("components", document.get("components").deepCopy());
        whole.at("/components/schemas").forEach(named -> ((ObjectNode) named).put("additionalProperties", false));
        return SCHEMAS.getSchema(whole).validate(value);
    }

    private JsonNode operation(String method, String path) {
        JsonNode paths = document.get("paths");
        String pattern = paths.has(path)
                ? path
                : paths.propertyNames().stream()
                        .filter(candidate -> new AntPathMatcher().match(candidate, path))
                        .findFirst()
                        .orElseThrow();
        return paths.get(pattern).required(method.toLowerCase(java.util.Locale.ROOT));
    }

    private static HttpResponse<String> send(HttpRequest.Builder request) throws IOException, InterruptedException {
        return HTTP.send(request.timeout(Duration.ofSeconds(60)).build(), HttpResponse.BodyHandlers.ofString());
    }
}
