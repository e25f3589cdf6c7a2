package org.commonwatt.wam.personal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.commonwatt.wam.TestClient.assertRefused;

import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.commonwatt.market.Fault;
import org.commonwatt.wam.Shared;
import org.commonwatt.wam.TestClient;
import org.commonwatt.wam.TestWam;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wam.personal.internal.MemberDetails;
import org.commonwatt.wam.personal.internal.PersonalDetails;
import org.commonwatt.wire.RefusedException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DetailsTest {
    private final TestWam wam;
    private final TestClient operator;
    private final MemberDetails reader;

    /** An id is never forgotten, so each test has its own. */
    private final String community = UUID.randomUUID().toString();

    private final String id = "m-" + community;
    private final String base = "/communities/" + community;
    private final String own = base + "/members/" + id + "/details";

    DetailsTest(@Shared TestWam wam) {
        this.wam = wam;
        operator = wam.operator();
        reader = wam.context().getBean(MemberDetails.class);
    }

    @BeforeEach
    void enrol() {
        operator.send("POST", "/communities", Map.of("communities", List.of(Map.of("id", community))));
        join(id);
    }

    @AfterEach
    void remove() {
        operator.send("DELETE", base + "?withMembers=true", null);
    }

    @Test
    void detailsAreTidiedChangedFieldByFieldAndKeptOutOfTheLog() {
        operator.send(
                "PUT",
                own,
                new PersonalDetails(
                        " Ba\u0308ckerei  Łódź ",
                        "Hof 2,\r\nWeg 1",
                        "8010",
                        "Graz",
                        null,
                        "post@example.org",
                        "at61 1904 3002 3457 3201",
                        "atu 123.456.78"));
        operator.send("PUT", own, Map.of("email", "", "country", "AT"));

        PersonalDetails stored = reader.of(community, id, 1);
        assertThat(stored)
                .isEqualTo(new PersonalDetails(
                        "Bäckerei Łódź",
                        "Hof 2, Weg 1",
                        "8010",
                        "Graz",
                        "AT",
                        null,
                        "AT611904300234573201",
                        "ATU12345678"));
        assertThat(stored.addressLines()).containsExactly("Hof 2, Weg 1", "8010 Graz", "AT");
        assertThat(stored.toString()).doesNotContain("Graz");
        assertThat(operator.text("/audit")).contains(id).doesNotContain("Graz", "AT6119", "example.org");
    }

    @Test
    void anIdsNextHouseholdStartsBlankAndCannotReadTheLast() {
        operator.send("PUT", own, Map.of("name", "First"));
        operator.send("DELETE", base + "/members/" + id, null);
        TestClient second = join(id);
        TestClient neighbour = join("n-" + community);

        assertThat(second.get(own).get("details")).isEmpty();
        operator.send("PUT", own, Map.of("name", "Second"));
        assertThat(second.get(own).at("/details/name").asString()).isEqualTo("Second");
        assertRefused(403, () -> second.get(own + "?household=1"));
        assertRefused(403, () -> second.send("PUT", own, Map.of("name", "Other")));
        assertRefused(403, () -> neighbour.get(own));
        assertRefused(400, () -> operator.get(own + "?household=3"));
        assertThat(reader.ofCommunity(community))
                .map(one -> one.household() + " " + one.member() + " "
                        + one.details().name())
                .containsExactly("1 false First", "2 true Second", "1 true null");
    }

    @Test
    void aBadListNamesEveryFaultQuotesNothingAndStoresNothing() {
        RefusedException refused = catchThrowableOfType(
                RefusedException.class,
                () -> operator.send(
                        "POST",
                        base + "/details",
                        Map.of(
                                "members",
                                List.of(
                                        Map.of("prosumer", id, "details", Map.of("name", "Fine")),
                                        Map.of("prosumer", "Secret", "details", Map.of("iban", "AT611904300234573210")),
                                        Map.of(
                                                "prosumer",
                                                id,
                                                "details",
                                                Map.of(
                                                        "name", "Secret\0",
                                                        "email", "Secret",
                                                        "iban", "AT6119043002345732",
                                                        "vatId", "Secret"))))));

        assertThat(refused.faults())
                .map(Fault::place)
                .containsExactly(
                        "members[1].prosumer",
                        "members[1].details.iban",
                        "members[2].prosumer",
                        "members[2].details.name",
                        "members[2].details.email",
                        "members[2].details.iban",
                        "members[2].details.vatId");
        assertThat(refused.faults().toString()).contains("check digits").doesNotContain("Secret", "1904");
        assertThat(reader.of(community, id, 1)).isEqualTo(PersonalDetails.NONE);
    }

    @ParameterizedTest
    @ValueSource(strings = {"{\"postcode\": 80107}", "{\"name\": [\"80107\"]}", "{\"iban\": AT80107}"})
    void jsonThatCannotBeReadIsNotQuoted(String details) {
        RefusedException refused = catchThrowableOfType(
                RefusedException.class,
                () -> operator.postRaw(
                        base + "/details", "{\"members\": [{\"prosumer\": \"x\", \"details\": " + details + "}]}"));

        assertThat(refused.status()).isEqualTo(400);
        assertThat(refused.getMessage() + refused.faults()).doesNotContain("80107");
    }

    private TestClient join(String prosumer) {
        operator.send("POST", base + "/members", Map.of("members", List.of(Map.of("id", prosumer))));
        return wam.as(wam.issue(Role.PROSUMER, List.of(community), List.of(prosumer)));
    }
}
