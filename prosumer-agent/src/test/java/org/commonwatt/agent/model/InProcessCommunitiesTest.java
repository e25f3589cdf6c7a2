package org.commonwatt.agent.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.commonwatt.mechanism.Call;
import org.commonwatt.mechanism.Optimality;
import org.commonwatt.mechanism.Outcome;
import org.commonwatt.mechanism.Position;
import org.commonwatt.mechanism.RandomMarket;
import org.commonwatt.mechanism.Reply;
import org.commonwatt.mechanism.Samples;
import org.commonwatt.mechanism.Settings;
import org.commonwatt.mechanism.Status;
import org.commonwatt.mechanism.TestProsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class InProcessCommunitiesTest {
    private static final double TOLERANCE_KW = 0.00101;
    private static final Call CALL =
            new Call("c", 0.01, 0.3, new Samples(new double[0], new double[0]), null, List.of());

    @ParameterizedTest
    @EnumSource(RandomMarket.Kind.class)
    void realProsumersReachTheEquilibrium(RandomMarket.Kind kind) {
        for (long seed = 0; seed < 10; seed++) {
            RandomMarket drawn = RandomMarket.of(kind, seed);
            Optimality.check(drawn, clear(drawn, Settings.defaults()), TOLERANCE_KW);
        }
    }

    @Test
    void soDoesAMarketLargeEnoughToRunInParallel() {
        RandomMarket drawn = RandomMarket.of(RandomMarket.Kind.RADIAL, 1);
        Map<String, List<TestProsumer>> members = new HashMap<>(drawn.members());
        members.replaceAll((id, list) -> Collections.nCopies(2000 / members.size() + 1, list.get(0)));
        RandomMarket large = new RandomMarket(drawn.market(), members);
        Optimality.check(large, clear(large, Settings.defaults()), TOLERANCE_KW);
    }

    @Test
    void averagedBidsReachTheSameSharesUnderThePapersAlgorithm() {
        int cleared = 0;
        for (long seed = 0; seed < 5; seed++) {
            RandomMarket drawn = RandomMarket.of(RandomMarket.Kind.RADIAL, seed);
            Outcome paper = clear(drawn, Settings.paper(0.005).withMaxRounds(1500));
            Outcome exact = drawn.clear(Settings.fast(1e-5), null);
            if (paper.status() == Status.CLEARED) {
                cleared++;
                for (int i = 0; i < exact.shares().size(); i++) {
                    assertThat(paper.shares().get(i).prosumers())
                            .isEqualTo(exact.shares().get(i).prosumers());
                    assertThat(paper.shares().get(i).sharedKw())
                            .containsExactly(exact.shares().get(i).sharedKw(), within(0.05));
                }
            }
        }
        assertThat(cleared).isPositive();
    }

    /** By hand: 0.1·x + 0.01·x = price and price = 0.3 − 0.01·x give 2.5 kW at 0.275. */
    @Test
    void aTraceEndsAtTheCommunitysEquilibrium() {
        Prosumer plant = new Prosumer("p", 0, 0, 100, 0, 0.1, Double.POSITIVE_INFINITY);
        List<Position> trace =
                new InProcessCommunities(null, Settings.paper(0.005), Map.of("c", List.of(plant))).trace(CALL);
        assertThat(trace).hasSizeGreaterThan(1);
        Position last = trace.get(trace.size() - 1);
        assertThat(last.netExportKw()).isCloseTo(2.5, within(1e-4));
        assertThat(last.sharingPrice()).isCloseTo(0.275, within(1e-6));
    }

    @Test
    void aCommunityThatIsNotNamedHasNoMembers() {
        InProcessCommunities communities = new InProcessCommunities(null, Settings.defaults(), Map.of());
        List<Reply> replies = communities.round(1, List.of(CALL));
        assertThat(replies.get(0).exportKw()).isZero();
        assertThat(communities.shares(1, replies).orElseThrow().get(0).prosumers())
                .isEmpty();
    }

    private static Outcome clear(RandomMarket drawn, Settings settings) {
        return drawn.clear(
                settings,
                null,
                new InProcessCommunities(drawn.market().utility(), settings, drawn.membersAs(Prosumer::new)));
    }
}
