package org.commonwatt.web;

import static java.util.Objects.requireNonNull;

import io.swagger.v3.oas.models.Components;
import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.Operation;
import io.swagger.v3.oas.models.PathItem;
import io.swagger.v3.oas.models.info.Info;
import io.swagger.v3.oas.models.media.Content;
import io.swagger.v3.oas.models.media.JsonSchema;
import io.swagger.v3.oas.models.media.MediaType;
import io.swagger.v3.oas.models.media.Schema;
import io.swagger.v3.oas.models.responses.ApiResponse;
import io.swagger.v3.oas.models.responses.ApiResponses;
import io.swagger.v3.oas.models.security.SecurityRequirement;
import io.swagger.v3.oas.models.security.SecurityScheme;
import io.swagger.v3.oas.models.servers.Server;
import io.swagger.v3.oas.models.tags.Tag;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Stream;
import org.commonwatt.wire.Json;
import org.commonwatt.wire.Problem;
import org.springdoc.core.customizers.OpenApiCustomizer;
import org.springframework.core.MethodParameter;
import org.springframework.core.io.ClassPathResource;
import org.springframework.http.HttpEntity;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;
import org.springframework.web.servlet.mvc.method.annotation.SseEmitter;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.JsonNode;

/** Completes springdoc's list of routes with who may call each, its bodies and its refusals. */
public final class ApiDescription implements OpenApiCustomizer {
    private static final String KEY = "key";
    private static final String JSON = "application/json";
    private static final Map<String, String> REFUSALS = new TreeMap<>(Map.of(
            "400", "The request has faults. Each is listed with its place.",
            "401", "The key is missing, unknown or revoked.",
            "403", "The key may not do this.",
            "default", "Any other refusal. Its `reason` is machine-readable."));

    private final Info info;
    private final RequestMappingHandlerMapping handlers;
    private final Function<HandlerMethod, List<String>> roles;

    private JsonNode examples = Json.mapper().createObjectNode();

    private record Route(Operation operation, HandlerMethod handler) {}

    /** The function gives the roles that may call a route, as they are spelt on the wire. */
    public ApiDescription(
            String title,
            String purpose,
            RequestMappingHandlerMapping handlers,
            Function<HandlerMethod, List<String>> roles) {
        this.info = new Info()
                .title(title)
                .version("1")
                .description(purpose
                        + " Power is in kW, positive for export. Prices are per kWh, in the market's currency."
                        + " A request with an unknown key in its JSON is refused; answers may gain keys.");
        this.handlers = handlers;
        this.roles = roles;
    }

    /** Takes a JSON resource with an answer to {@code GET} for each of some paths. */
    public ApiDescription withExamples(String resource) {
        try (InputStream in = new ClassPathResource(resource).getInputStream()) {
            examples = Json.mapper().readTree(in);
            return this;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void customise(OpenAPI api) {
        List<Route> routes = routes(api);
        // The first pass finds which records share a name, so that no name depends on the order of the routes.
        RecordSchemas trial = new RecordSchemas(Set.of());
        routes.forEach(route -> describeBodies(route, trial));
        RecordSchemas schemas = new RecordSchemas(trial.sharedNames());
        for (Route route : routes) {
            describeBodies(route, schemas);
            describeCallers(route);
            route.operation().setOperationId(operationId(route.handler(), routes));
        }
        for (Map.Entry<String, JsonNode> example : examples.properties()) {
            ApiResponses responses = requireNonNull(api.getPaths().get(example.getKey()))
                    .getGet()
                    .getResponses();
            Content content = requireNonNull(responses.get("200")).getContent();
            requireNonNull(content.get(JSON)).setExample(Json.mapper().treeToValue(example.getValue(), Object.class));
        }
        api.info(info)
                // OpenAPI's default: wherever the document came from. With none, springdoc adds the request's host.
                .servers(List.of(new Server().url("/")))
                .security(List.of(new SecurityRequirement().addList(KEY)))
                .components(new Components()
                        .schemas(schemas.named())
                        .addSecuritySchemes(
                                KEY,
                                new SecurityScheme()
                                        .type(SecurityScheme.Type.HTTP)
                                        .scheme("bearer")));
        if (api.getTags() != null) {
            api.setTags(api.getTags().stream()
                    .map(Tag::getName)
                    .distinct()
                    .sorted()
                    .map(name -> new Tag().name(name))
                    .toList());
        }
    }

    private List<Route> routes(OpenAPI api) {
        List<Route> routes = new ArrayList<>();
        handlers.getHandlerMethods().forEach((mapping, handler) -> {
            for (String pattern : mapping.getPatternValues()) {
                PathItem path = api.getPaths().getOrDefault(pattern, new PathItem());
                mapping.getMethodsCondition().getMethods().stream()
                        .map(method -> path.readOperationsMap().get(PathItem.HttpMethod.valueOf(method.name())))
                        .filter(Objects::nonNull)
                        .forEach(operation -> routes.add(new Route(operation, handler)));
            }
        });
        return routes;
    }

    private static String operationId(HandlerMethod handler, List<Route> routes) {
        String name = handler.getMethod().getName();
        boolean shared = routes.stream()
                .map(Route::handler)
                .anyMatch(other -> other.getMethod().getName().equals(name)
                        && !other.getMethod().equals(handler.getMethod()));
        return shared ? name + handler.getBeanType().getSimpleName().replace("Controller", "") : name;
    }

    private void describeCallers(Route route) {
        List<String> allowed = roles.apply(route.handler());
        Operation operation = route.operation();
        String before = operation.getDescription() == null ? "" : operation.getDescription() + "\n\n";
        operation.setDescription(before + "Roles: " + (allowed.isEmpty() ? "none" : String.join(", ", allowed)) + ".");
        operation.addExtension("x-roles", allowed);
    }

    private static void describeBodies(Route route, RecordSchemas schemas) {
        for (MethodParameter parameter : route.handler().getMethodParameters()) {
            if (parameter.hasParameterAnnotation(RequestBody.class)
                    && parameter.getParameterType().isRecord()) {
                route.operation()
                        .getRequestBody()
                        .setContent(content(JSON, parameter.getGenericParameterType(), schemas));
            }
        }
        if (route.operation().getRequestBody() != null) {
            // With no schema a generated client sends no body, and with a binary one Java's sends the file's name.
            route.operation().getRequestBody().getContent().values().stream()
                    .filter(media -> media.getSchema() == null)
                    .forEach(media -> media.setSchema(text()));
        }
        JavaType answer =
                Json.mapper().constructType(route.handler().getMethod().getGenericReturnType());
        while (answer.isTypeOrSubTypeOf(CompletableFuture.class) || answer.isTypeOrSubTypeOf(HttpEntity.class)) {
            answer = answer.containedTypeOrUnknown(0);
        }
        ApiResponses responses = route.operation().getResponses();
        for (Map.Entry<String, ApiResponse> response : responses.entrySet()) {
            if (response.getKey().startsWith("2") && answer.isRecordType()) {
                response.getValue().setContent(content(JSON, answer, schemas));
                if (Stream.ofNullable(route.operation().getParameters())
                        .flatMap(List::stream)
                        .anyMatch(one -> one.getName().equals("format"))) {
                    response.getValue().getContent().addMediaType("text/csv", new MediaType());
                }
            } else if (answer.hasRawClass(SseEmitter.class) && response.getKey().equals("200")) {
                response.getValue().setContent(new Content().addMediaType("text/event-stream", new MediaType()));
            } else if (response.getKey().equals("200") && response.getValue().getContent() == null) {
                response.getValue()
                        .description("A file, in the format that the summary names.")
                        .content(new Content().addMediaType("*/*", new MediaType().schema(text().format("binary"))));
            }
        }
        REFUSALS.forEach((status, meaning) -> responses.addApiResponse(
                status,
                new ApiResponse().description(meaning).content(content(Problem.MEDIA_TYPE, Problem.class, schemas))));
    }

    private static Schema<?> text() {
        return new JsonSchema().types(Set.of("string"));
    }

    private static Content content(String mediaType, Type type, RecordSchemas schemas) {
        return new Content()
                .addMediaType(
                        mediaType,
                        new MediaType().schema(schemas.of(Json.mapper().constructType(type))));
    }
}
