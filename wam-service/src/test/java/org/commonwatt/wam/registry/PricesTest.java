package org.commonwatt.wam.registry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.commonwatt.wam.TestClient.assertRefused;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.commonwatt.billing.internal.Charge;
import org.commonwatt.billing.internal.NoBillException;
import org.commonwatt.market.Fault;
import org.commonwatt.market.Interval;
import org.commonwatt.market.Tariff;
import org.commonwatt.wam.TestClient;
import org.commonwatt.wam.TestWam;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wam.registry.ChargeSpec.Energy;
import org.commonwatt.wam.registry.TariffSpec.DatedPrice;
import org.commonwatt.wam.registry.internal.PriceBook;
import org.commonwatt.wam.registry.internal.PriceBooks;
import org.commonwatt.wire.RefusedException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** Tariffs outlive their members, so these tests have a WAM of their own, and each has its own names. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class PricesTest {
    private static final Instant MIDNIGHT = Instant.parse("2020-01-01T00:00:00Z");
    private static final Tariff UTILITY = new Tariff(0.3, 0.1);

    private TestWam wam;

    @BeforeAll
    void start(@TempDir Path data) {
        wam = new TestWam(data);
        wam.operator().send("PUT", "/market", setup("Prices", null, null));
    }

    @AfterAll
    void stop() {
        wam.close();
    }

    @Test
    void aSeriesGrowsDayByDayAndAGapIsNeverAPrice() {
        save(new TariffSpec("spot", null, null, 0.2, -0.01, List.of(price(0, 1, 0.1))));
        enrol(new MemberSpec("sam", null, "spot"));
        PriceBook earlier = book();
        assertThat(book()).isSameAs(earlier);
        save(series("spot", price(1, 2, -0.05)));

        assertThat(pricesOf("sam", 0)).isEqualTo(new Tariff(0.3, 0.09));
        assertThat(pricesOf("sam", 1)).isEqualTo(new Tariff(0.15, -0.06));
        assertThat(earlier.tariffOf("sam", quarter(1)).missing()).contains("'spot'", "2020-01-01T01:00:00Z");
        assertThatThrownBy(() -> pricesOf("sam", 2)).isInstanceOf(NoBillException.class);
        assertThat(pricesOf("stranger", 2)).isEqualTo(UTILITY);

        save(series("spot", price(1, 2, -0.05)));
        assertThat(pricesOf("sam", 1)).as("after a repeat").isEqualTo(new Tariff(0.15, -0.06));
    }

    @Test
    void pricesThatOverlapOrSellAboveBuyAreRefusedWhole() {
        save(series("firm", price(0, 4, 0.1)));
        enrol(new MemberSpec("fay", null, "firm"));
        assertThat(faults(() -> save(
                        series("unborn", price(0, 1, 0.1)),
                        series("firm", price(4, 6, 0.2), price(5, 7, 0.2), price(3, 4, 0.2), price(9, 8, 0.2)))))
                .containsExactly("tariffs[1].prices[1]", "tariffs[1].prices[2]", "tariffs[1].prices[3].end");
        assertThat(faults(() -> save(new TariffSpec("firm", hour(4), null, null, 0.01, List.of(price(4, 5, 0.1))))))
                .containsExactly("tariffs[0].prices[0]");
        assertThat(faults(() -> save(new TariffSpec("firm", hour(2), null, null, 0.01, null))))
                .containsExactly("tariffs[0]");
        assertRefused(404, () -> wam.operator().get("/tariffs/unborn"));
        assertThat(wam.operator().get("/tariffs/firm").get("prices")).hasSize(1);

        wam.operator()
                .send(
                        "POST",
                        "/tariffs",
                        Map.of("tariffs", List.of(series("firm", price(1, 2, 0.2))), "replace", true));
        assertThat(List.of(0, 1, 2))
                .map(hour -> pricesOf("fay", hour).buyPrice())
                .containsExactly(0.1, 0.2, 0.1);
    }

    @Test
    void aPriceWithNoEndHoldsUntilTheNext() {
        save(series("open", new DatedPrice(null, null, 0.2, 0.1)));
        save(series("open", new DatedPrice(hour(1), null, 0.4, 0.1)));
        enrol(new MemberSpec("olga", null, "open"));
        assertThat(List.of(0, 1, 999))
                .map(hour -> pricesOf("olga", hour).buyPrice())
                .containsExactly(0.2, 0.4, 0.4);
    }

    @Test
    void periodsFollowTheMarketsClockAndNewOnesSpareThePast() {
        save(periods(
                "night",
                new TariffPlan.Period(LocalTime.of(7, 0), 0.4, 0.1),
                new TariffPlan.Period(LocalTime.of(22, 0), 0.2, 0.1)));
        enrol(new MemberSpec("nia", null, "night"));
        save(flat("night", 0.9));
        assertThat(List.of(5, 6, 21))
                .map(hour -> pricesOf("nia", hour).buyPrice())
                .containsExactly(0.2, 0.4, 0.2);
        assertThat(pricesOf("nia", 24 * 365 * 100).buyPrice()).isEqualTo(0.9);
        assertThat(faults(() -> save(series("night", price(0, 1, 0.1))))).containsExactly("tariffs[0].from");
    }

    @Test
    void aMembersTariffIsDatedAndOutlivesUpdatesAndTheMember() {
        save(flat("first", 0.5), flat("second", 0.6), flat("unused", 0.7));
        enrol(new MemberSpec("max", null, "first"), new MemberSpec("una", null));
        wam.operator().send("PUT", "/communities/c1/members/max/tariff", Map.of("tariff", "second", "from", hour(2)));
        enrol(new MemberSpec("max", 3.0));
        assertThat(wam.operator().items("/communities/c1/members"))
                .map(JsonNode::toString)
                .contains("{\"id\":\"max\",\"maxShareKw\":3.0,\"tariff\":\"second\"}");

        wam.operator().send("DELETE", "/communities/c1/members/max", null);
        wam.operator().send("DELETE", "/communities/c1/members/una", null);
        assertRefused(409, () -> wam.operator().send("DELETE", "/tariffs/first", null));
        wam.operator().send("DELETE", "/tariffs/unused", null);
        assertThat(faults(() -> enrol(new MemberSpec("fine", null), new MemberSpec("una", null, "unused"))))
                .containsExactly("members[1].tariff");
        assertThat(wam.operator().items("/communities/c1/members").toString()).doesNotContain("fine");

        enrol(new MemberSpec("max", null, ""), new MemberSpec("una", null, "first"));
        assertThat(List.of(1, 2, 24 * 365 * 100))
                .map(hour -> pricesOf("max", hour).buyPrice())
                .containsExactly(0.5, 0.6, 0.3);
        assertThat(pricesOf("una", 1)).as("before it came back").isEqualTo(UTILITY);
        assertThat(book().termsDiffer(List.of("una"), quarter(1))).isFalse();
        assertThat(book().termsDiffer(List.of("una", "max"), quarter(1))).isTrue();
    }

    @Test
    void chargesHoldBetweenTheirDates() {
        charge(false, new ChargeSpec("grid", Energy.BOUGHT, 0.04, null, hour(100), hour(110)));
        ChargeSpec dearer = new ChargeSpec("grid", Energy.BOUGHT, 0.05, "operator", hour(105), hour(110));
        assertThat(faults(() ->
                        charge(false, new ChargeSpec("levy", Energy.SOLD, 0.01, null, hour(100), hour(110)), dearer)))
                .containsExactly("charges[1]");
        charge(true, dearer);
        wam.operator().send("DELETE", "/charges/grid?from=" + hour(108), null);

        assertThat(book().charges(quarter(99))).isEmpty();
        assertThat(book().charges(quarter(104))).containsExactly(new Charge("grid", Charge.Side.BOUGHT, 0.04, "grid"));
        assertThat(book().charges(quarter(105)))
                .containsExactly(new Charge("grid", Charge.Side.BOUGHT, 0.05, "operator"));
        assertThat(book().charges(quarter(108))).isEmpty();
        assertThat(book().termsDiffer(List.of(), quarter(104))).isTrue();
    }

    @Test
    void aLoadWithABadChargeStoresNeitherTariffsNorRules() {
        Setup bad = setup(
                "Other", List.of(flat("loaded", 0.5)), List.of(new ChargeSpec("x", Energy.SOLD, -1, null, null, null)));
        assertThat(faults(() -> wam.operator().send("PUT", "/market", bad))).containsExactly("charges[0].perKwh");
        assertRefused(404, () -> wam.operator().get("/tariffs/loaded"));
        assertThat(wam.operator().get("/market").at("/profile/name").asString()).isEqualTo("Prices");
    }

    @Test
    void noRetailerIsNotAMissingPrice() {
        wam.operator().send("PUT", "/market/tariff", TariffPlan.flat(null));
        try {
            assertThat(pricesOf("stranger", 0)).isNull();
        } finally {
            wam.operator().send("PUT", "/market/tariff", TariffPlan.flat(UTILITY));
        }
    }

    @Test
    void aHouseholdReadsItsOwnPricesAndAnOperatorAssignsOnlyToItsOwn() {
        save(series("own", price(0, 1, 0.25)));
        enrol(new MemberSpec("hal", null, "own"), new MemberSpec("ida", null));
        TestClient hal = wam.as(wam.issue(Role.PROSUMER, List.of("c1"), List.of("hal")));
        JsonNode intervals = hal.get("/communities/c1/members/hal/prices?from=" + hour(0) + "&to=" + hour(2))
                .get("intervals");
        assertThat(intervals).hasSize(8);
        assertThat(intervals.at("/3/buyPrice").asDouble()).isEqualTo(0.25);
        assertThat(intervals.get(4).has("buyPrice")).isFalse();
        assertThat(intervals.at("/4/missing").asString()).contains("'own'");
        assertRefused(403, () -> hal.get("/communities/c1/members/ida/prices"));

        TestClient other = wam.as(wam.issue(Role.COMMUNITY_OPERATOR, List.of("c2"), null));
        assertRefused(404, () -> other.get("/communities/c2/members/hal/prices"));
        assertRefused(404, () -> other.send("PUT", "/communities/c2/members/ida/tariff", Map.of("tariff", "own")));
        assertRefused(403, () -> other.send("PUT", "/communities/c1/members/ida/tariff", Map.of("tariff", "own")));
    }

    private static Setup setup(String name, List<TariffSpec> tariffs, List<ChargeSpec> charges) {
        return new Setup(
                new Profile(name, "EUR", ZoneId.of("Europe/Vienna"), null, null),
                15,
                Network.INITIAL,
                TariffPlan.flat(UTILITY),
                List.of(new CommunitySpec("c1", null, null), new CommunitySpec("c2", null, null)),
                tariffs,
                charges,
                null);
    }

    private static Instant hour(int hour) {
        return MIDNIGHT.plus(Duration.ofHours(hour));
    }

    private static Interval quarter(int hour) {
        return new Interval(hour(hour), hour(hour).plus(Duration.ofMinutes(15)));
    }

    private static DatedPrice price(int fromHour, int toHour, double price) {
        return new DatedPrice(hour(fromHour), hour(toHour), price, price);
    }

    private static TariffSpec series(String name, DatedPrice... prices) {
        return new TariffSpec(name, null, null, null, null, List.of(prices));
    }

    private static TariffSpec periods(String name, TariffPlan.Period... periods) {
        return new TariffSpec(name, null, List.of(periods), null, null, null);
    }

    private static TariffSpec flat(String name, double buyPrice) {
        return periods(name, new TariffPlan.Period(LocalTime.MIDNIGHT, buyPrice, 0));
    }

    private void save(TariffSpec... tariffs) {
        wam.operator().send("POST", "/tariffs", Map.of("tariffs", List.of(tariffs)));
    }

    private void charge(boolean replace, ChargeSpec... charges) {
        wam.operator().send("POST", "/charges", Map.of("charges", List.of(charges), "replace", replace));
    }

    private void enrol(MemberSpec... members) {
        wam.operator().send("POST", "/communities/c1/members", Map.of("members", List.of(members)));
    }

    private PriceBook book() {
        return wam.context().getBean(PriceBooks.class).current();
    }

    private Tariff pricesOf(String prosumer, int hour) {
        return book().tariffOf(prosumer, quarter(hour)).prices();
    }

    private static List<String> faults(Runnable call) {
        List<Fault> faults = new ArrayList<>();
        assertThatThrownBy(call::run)
                .isInstanceOfSatisfying(RefusedException.class, refused -> faults.addAll(refused.faults()));
        return faults.stream().map(Fault::place).toList();
    }
}
