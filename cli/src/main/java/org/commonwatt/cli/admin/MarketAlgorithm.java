package org.commonwatt.cli.admin;

import java.util.Map;
import org.commonwatt.cli.internal.AlgorithmOptions;
import org.commonwatt.mechanism.Settings;
import org.commonwatt.wam.registry.Profile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "algorithm",
        description = "Show or choose the algorithm. Choosing replaces all its settings.",
        footer = {"  commonwatt market algorithm --tolerance 0.0001", "  commonwatt market algorithm --bid-timeout 5000"
        })
final class MarketAlgorithm extends AdminCommand {
    @Option(names = "--bid-timeout", paramLabel = "MS", description = "How long one exchange waits for an agent.")
    private @Nullable Long bidTimeoutMillis;

    @Mixin
    private AlgorithmOptions algorithm;

    @Override
    void run(WamApi wam) {
        Settings settings = algorithm.settings();
        boolean chosen = given("--algorithm", "--tolerance", "--max-rounds");
        Profile profile = rules(wam).profile();
        if (chosen || bidTimeoutMillis != null) {
            profile = new Profile(
                    profile.name(),
                    profile.currency(),
                    profile.timeZone(),
                    chosen ? settings : profile.settings(),
                    bidTimeoutMillis != null ? bidTimeoutMillis : profile.bidTimeoutMillis());
            send(wam, "PUT", "/market/profile", profile, places(Map.of("bidTimeoutMillis", "--bid-timeout")));
        }
        print(profile, RulesText.algorithm(profile));
    }
}
