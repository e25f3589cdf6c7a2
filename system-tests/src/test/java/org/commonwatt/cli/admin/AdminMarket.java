package org.commonwatt.cli.admin;

import java.nio.file.Path;
import java.util.List;
import org.commonwatt.cli.demo.TestMarket;
import org.commonwatt.wam.registry.LimitPlan;
import tools.jackson.databind.JsonNode;

/** The WAM that the tests of the operators' commands share. */
final class AdminMarket implements AutoCloseable {
    final TestMarket market;
    final Path operatorKey;
    private final JsonNode initialRules;

    AdminMarket(Path data) {
        market = new TestMarket(data);
        operatorKey = data.resolve("operator.key");
        initialRules = market.operator().get("/market");
    }

    /** Takes back the rules and communities that a test has left. */
    void reset() {
        market.operator().send("PUT", "/market/profile", initialRules.get("profile"));
        market.operator().send("PUT", "/market/schedule", initialRules.get("schedule"));
        market.operator().send("PUT", "/market/limits", new LimitPlan(List.of()));
        for (JsonNode community : market.operator().items("/communities")) {
            market.operator()
                    .send("DELETE", "/communities/" + community.get("id").asString() + "?withMembers=true", null);
        }
    }

    @Override
    public void close() {
        market.close();
    }
}
