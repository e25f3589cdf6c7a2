package org.commonwatt.wam;

import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.market.Line;
import org.commonwatt.market.Tariff;
import org.commonwatt.mechanism.Settings;
import org.commonwatt.wam.registry.CommunitySpec;
import org.commonwatt.wam.registry.Network;
import org.commonwatt.wam.registry.Profile;
import org.commonwatt.wam.registry.Setup;
import org.commonwatt.wam.registry.TariffPlan;

/**
 * A market small enough to work on paper. Ann in the east has sun to spare, and Bob in the west needs 5 kW behind a 2 kW
 * line; a = 0.01, and the tariff is 0.30 and 0.10. So 2 kW flow, at sharing prices of 0.12 and 0.28 and base prices of
 * 0.14 and 0.26, for half an hour.
 */
public final class TwoHomes {
    private TwoHomes() {}

    /** Enrols both homes, Bob under the given id, and starts their node. */
    public static FakeNode start(TestWam wam, String bob) {
        double noCap = Double.POSITIVE_INFINITY;
        Map<String, List<Prosumer>> members = new TreeMap<>(Map.of(
                "east", List.of(new Prosumer("ann", 1, 0, 9, 0, 0, noCap)),
                "west", List.of(new Prosumer(bob, 5, 0, 0, 0, 0, noCap))));
        wam.enrol(
                new Setup(
                        new Profile("pair", "EUR", ZoneId.of("Europe/Vienna"), Settings.fast(1e-7), 30_000L),
                        30,
                        new Network("0", List.of(new Line("0", "1", 2.0, null)), List.of()),
                        TariffPlan.flat(new Tariff(0.3, 0.1)),
                        List.of(new CommunitySpec("east", "0", 0.01), new CommunitySpec("west", "1", 0.01))),
                members);
        return wam.startNode(members);
    }
}
