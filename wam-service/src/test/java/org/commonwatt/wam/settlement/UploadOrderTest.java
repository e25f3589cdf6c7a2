package org.commonwatt.wam.settlement;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.commonwatt.wam.Shared;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** A full line, a cap, mixed and negative tariffs, a charge and payback, on a real WAM. */
class UploadOrderTest {
    private MeteredMarket market;

    @Test
    void theOrderAndLatenessOfUploadsChangeNoTotal(@Shared MeteredMarket shared) {
        market = shared;
        market.catchUp();
        market.operator.send(
                "POST",
                "/tariffs",
                Map.of("tariffs", List.of(flat("negative", -0.02, -0.12), flat("dear", 0.45, 0.02))));
        List<Map<String, Object>> more = List.of(
                Map.of("id", "cat", "maxShareKw", 0.5),
                Map.of("id", "dan", "tariff", "negative"),
                Map.of("id", "eve", "tariff", "dear"));
        market.withMembers("west", more, () -> {
            for (String basis : List.of("metered", "balanced")) {
                List<JsonNode> inOrder = totalsAfterUploads(basis, null);
                assertThat(inOrder.get(1).at("/0/sharedImportKwh").asDouble()).isPositive();
                assertThat(inOrder.get(1).at("/0/charges/levy").asDouble()).isNegative();
                for (int seed = 0; seed < 3; seed++) {
                    assertThat(totalsAfterUploads(basis, new Random(seed)))
                            .as(basis + ", seed " + seed)
                            .isEqualTo(inOrder);
                }
            }
        });
    }

    /** With {@code random}, readings come shuffled, some wrong at first, with settlements and the clearing in between. */
    private List<JsonNode> totalsAfterUploads(String basis, Random random) {
        market.begin(basis);
        market.rule(Map.of("margin", "members", "rent", "members"));
        Map<String, Object> levy =
                Map.of("name", "levy", "on", "bought", "perKwh", 0.03, "start", market.at(0), "end", market.at(60));
        market.operator.send("POST", "/charges", Map.of("charges", List.of(levy)));
        Random values = new Random(7);
        List<Reading> readings = new ArrayList<>();
        for (String id : List.of("ann", "bob", "cat", "dan", "eve")) {
            for (int minute = 0; minute < 60; minute += 20) {
                readings.add(market.reading(
                        id,
                        minute,
                        minute + 20,
                        values.nextInt(-900, 900) / 1000.0 + (id.equals("bob") ? -2 : id.equals("ann") ? 2 : 0)));
            }
        }
        List<Runnable> steps = new ArrayList<>(List.of(() -> market.clear(0)));
        readings.forEach(reading -> steps.add(() -> upload(reading)));
        if (random != null) {
            readings.stream()
                    .filter(reading -> random.nextInt(3) == 0)
                    .forEach(one -> upload(
                            new Reading(one.prosumer(), one.start(), one.end(), BigDecimal.TEN, BigDecimal.ONE)));
            steps.addAll(List.of(market::settle, market::settle, market::catchUp));
            Collections.shuffle(steps, random);
        }
        steps.forEach(Runnable::run);
        market.catchUp();
        assertThat(market.ledger().get("total").asDouble()).isZero();
        return List.of(
                market.statement("east").get("lines"),
                market.statement("west").get("lines"),
                market.ledger().get("accounts"));
    }

    private void upload(Reading reading) {
        market.upload(reading.prosumer().equals("ann") ? "east" : "west", reading);
    }

    private static Map<String, Object> flat(String name, double buyPrice, double sellPrice) {
        return Map.of(
                "name",
                name,
                "periods",
                List.of(Map.of("from", "00:00", "buyPrice", buyPrice, "sellPrice", sellPrice)));
    }
}
