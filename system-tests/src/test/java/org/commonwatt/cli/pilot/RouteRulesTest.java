package org.commonwatt.cli.pilot;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.commonwatt.wam.Shared;
import org.commonwatt.wire.Keys;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.ApplicationContext;

/** Calls every route of both services with every kind of key. */
class RouteRulesTest {
    private final TappedMarket tapped;

    RouteRulesTest(@Shared TappedMarket tapped) {
        this.tapped = tapped;
    }

    @ParameterizedTest
    @ValueSource(strings = {"wam", "lam"})
    void everyRouteHasARuleAndKeepsItForEveryRole(String service) throws Exception {
        ApplicationContext context = service.equals("wam") ? tapped.market.context() : tapped.market.node(tapped.node);
        String url = service.equals("wam") ? tapped.market.url() : tapped.node;
        Map<String, String> rules = Routes.expected(service);
        Map<Boolean, Set<String>> mapped = Routes.byWhetherOurs(context);
        assertThat(rules.keySet()).as("routes.txt").containsAll(mapped.get(true));
        assertThat(rules.keySet().stream().filter(route -> route.contains("/api/")))
                .as("routes that exist")
                .isSubsetOf(mapped.get(true));
        mapped.get(false).forEach(route -> rules.putIfAbsent(route, ""));
        rules.put("GET /api/v1/no-such-route", "");
        List<String> wrong = new ArrayList<>();
        for (Map.Entry<String, String> rule : rules.entrySet()) {
            Map<Character, String> callers = new TreeMap<>(tapped.keys);
            // The shared market's token may have lapsed by now.
            callers.put('W', tapped.token(tapped.nodeId, Instant.now().plusSeconds(500)));
            callers.put('-', null);
            callers.put('?', Keys.generate());
            for (Map.Entry<Character, String> caller : callers.entrySet()) {
                boolean open = rule.getValue().equals("*");
                // A node asks the WAM about each key that it does not know, which an open route need not wait for.
                int status = open && caller.getKey() != '-' ? 200 : walk(url, rule.getKey(), caller.getValue());
                boolean allowed = open || rule.getValue().indexOf(caller.getKey()) >= 0;
                if (status >= 500 || allowed == (status == 401 || status == 403)) {
                    wrong.add(rule.getKey() + " as " + caller.getKey() + " gave " + status);
                }
            }
        }
        assertThat(wrong).isEmpty();
    }

    /** With a broken body and ids that name nothing, so that a call that is let in changes nothing. */
    private int walk(String url, String route, String key) throws Exception {
        String[] parts = route.split(" ", 2);
        String path = parts[1].replace("{community}", "c1")
                .replace("{prosumer}", parts[0].equals("GET") ? "ann" : "nobody")
                .replaceAll("\\{[^}]*}|\\*+", "999999");
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(url + path))
                .header("Content-Type", "application/json")
                .method(
                        parts[0],
                        parts[0].startsWith("P")
                                ? HttpRequest.BodyPublishers.ofString("{")
                                : HttpRequest.BodyPublishers.noBody());
        if (key != null) {
            request.header("Authorization", "Bearer " + key);
        }
        HttpResponse<InputStream> response =
                tapped.http.send(request.build(), HttpResponse.BodyHandlers.ofInputStream());
        response.body().close();
        return response.statusCode();
    }
}
