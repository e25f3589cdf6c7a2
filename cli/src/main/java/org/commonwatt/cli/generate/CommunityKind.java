package org.commonwatt.cli.generate;

import java.util.List;
import java.util.Random;
import org.commonwatt.agent.model.Prosumer;

/** The paper's three kinds of community, which differ in how much their members can generate. */
enum CommunityKind {
    SURPLUS,
    BALANCE,
    DEFICIT;

    private static final double[][] CAPACITY_RANGES_KW = {{35, 50}, {20, 35}, {15, 25}, {5, 10}, {0, 5}};

    /** The kind that these members were drawn as. The kinds' mean capacities are 39.5, 20 and 3.5 kW. */
    static CommunityKind of(List<Prosumer> members) {
        double meanKw = members.stream()
                .mapToDouble(Prosumer::maxGenerationKw)
                .average()
                .orElse(0);
        return meanKw > 30 ? SURPLUS : meanKw < 10 ? DEFICIT : BALANCE;
    }

    double drawCapacityKw(Random random) {
        int fifth = random.nextInt(5);
        int range =
                switch (this) {
                    case SURPLUS -> fifth < 4 ? 0 : 1;
                    case BALANCE -> fifth;
                    case DEFICIT -> fifth < 4 ? 4 : 3;
                };
        return PaperCase.draw(random, CAPACITY_RANGES_KW[range][0], CAPACITY_RANGES_KW[range][1], 1e2);
    }
}
