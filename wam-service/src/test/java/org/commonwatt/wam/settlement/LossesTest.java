package org.commonwatt.wam.settlement;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.commonwatt.wam.Shared;
import org.commonwatt.wam.registry.Registry;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.context.ApplicationContext;
import tools.jackson.databind.JsonNode;

/** Ann is awarded a sale of 1 kWh at 0.12. If she has none, she buys it from her retailer at 0.30. */
class LossesTest {
    private static final int DAY_MINUTES = 1440;

    private MeteredMarket market;

    @BeforeEach
    void failToDeliver(@Shared MeteredMarket shared) {
        market = shared;
        market.catchUp();
        // Leaves other tests' days behind.
        moveOn(36);
        market.clear(0);
        market.upload("east", market.reading("ann", 0, 30, 0));
        market.upload("west", market.reading("bob", 0, 30, -2.5));
    }

    @Test
    void aLossCountsUntilReadingsAreThirtyDaysOn() {
        JsonNode losses = losses();
        assertThat(losses.get("members").asInt()).isEqualTo(2);
        assertThat(losses.get("lost").asDouble()).isEqualTo(0.18);
        assertThat(losses.get("communities").findValuesAsString("community")).containsExactly("east");

        moveOn(28);
        market.clear(DAY_MINUTES);
        market.clear(2 * DAY_MINUTES);
        market.upload("east", market.reading("ann", DAY_MINUTES, DAY_MINUTES + 30, 2));
        assertThat(losses().get("lost").asDouble()).isEqualTo(0.16);

        market.upload("east", market.reading("ann", 2 * DAY_MINUTES, 2 * DAY_MINUTES + 30, 2));
        assertThat(losses().get("losingMembers").asInt()).isZero();
    }

    @Test
    void onlyADayWithANewEntryIsReadAgain() {
        market.clear(DAY_MINUTES);
        market.uploadBoth(DAY_MINUTES);
        List<BilledInterval> read = new ArrayList<>();
        ApplicationContext beans = market.wam.context();
        RecentSavings savings = new RecentSavings(
                beans.getBean(LossStore.class),
                beans.getBean(IntervalStore.class),
                new BooksStore(market.sql()) {
                    @Override
                    Map<Long, Books> held(List<BilledInterval> intervals) {
                        read.addAll(intervals);
                        return super.held(intervals);
                    }
                },
                beans.getBean(ReadingStore.class),
                beans.getBean(Registry.class));
        RecentSavings.Summary first = savings.update();
        assertThat(first.communities()).anyMatch(one -> one.losingMembers() == 1);
        read.clear();

        assertThat(savings.update()).isEqualTo(first);
        assertThat(read).isEmpty();

        market.uploadBoth(0);
        assertThat(savings.update().communities()).hasSize(2).allMatch(one -> one.losingMembers() == 0);
        assertThat(read).extracting(one -> one.interval().start()).containsExactly(market.at(0));
    }

    private void moveOn(int days) {
        IntStream.range(0, days / 4).forEach(k -> market.begin("awarded"));
    }

    private JsonNode losses() {
        return await().until(
                        () -> market.operator.get("/losses"),
                        answer -> answer.get("current").asBoolean());
    }
}
