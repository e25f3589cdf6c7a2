package org.commonwatt.wam.registry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.commonwatt.market.Fault;
import org.commonwatt.wam.Shared;
import org.commonwatt.wam.TestClient;
import org.commonwatt.wam.TestWam;
import org.commonwatt.wire.RefusedException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MembersTest {
    private final TestWam market;

    MembersTest(@Shared TestWam market) {
        this.market = market;
    }

    @BeforeEach
    void enrolTwoCommunities() {
        market.operator()
                .send("POST", "/communities", Map.of("communities", List.of(Map.of("id", "c1"), Map.of("id", "c2"))));
        market.operator().send("POST", "/communities/c2/members", Map.of("members", List.of(Map.of("id", "taken"))));
    }

    @AfterEach
    void removeThem() {
        market.operator().send("DELETE", "/communities/c1?withMembers=true", null);
        market.operator().send("DELETE", "/communities/c2?withMembers=true", null);
    }

    @Test
    void aBadListOfMembersNamesEveryFaultAndStoresNothing() {
        int before = market.operator().items("/communities/c1/members").size();
        assertThatThrownBy(() -> market.operator()
                        .send(
                                "POST",
                                "/communities/c1/members",
                                Map.of(
                                        "members",
                                        List.of(
                                                Map.of("id", "fine"),
                                                Map.of("id", " "),
                                                Map.of("id", "x", "maxShareKw", -1)))))
                .isInstanceOfSatisfying(
                        RefusedException.class,
                        refused -> assertThat(refused.faults())
                                .extracting(Fault::place)
                                .containsExactly("members[1].id", "members[2].maxShareKw"));
        assertThatThrownBy(() -> market.operator()
                        .send(
                                "POST",
                                "/communities/c1/members",
                                Map.of("members", List.of(Map.of("id", "fine"), Map.of("id", "taken")))))
                .isInstanceOfSatisfying(
                        RefusedException.class,
                        refused -> assertThat(refused.reason()).isEqualTo("member-elsewhere"));
        assertThat(market.operator().items("/communities/c1/members")).hasSize(before);
    }

    @ParameterizedTest
    @ValueSource(strings = {"Haus 3/2", "a;b=c", "50% ü+ß", "a\\b", "a//b", "what?#"})
    void anIdIsAnyText(String id) {
        market.operator().send("POST", "/communities/c1/members", Map.of("members", List.of(Map.of("id", id))));
        assertThat(market.operator().items("/communities/c1/members"))
                .anyMatch(member -> member.get("id").asString().equals(id));
        market.operator().send("DELETE", "/communities/c1/members/" + TestClient.encode(id), null);
        assertThat(market.operator().items("/communities/c1/members"))
                .noneMatch(member -> member.get("id").asString().equals(id));
    }
}
