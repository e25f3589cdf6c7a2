package org.commonwatt.cli.audit;

import java.util.List;
import java.util.Optional;
import org.commonwatt.mechanism.Position;
import org.commonwatt.mechanism.Prices;
import org.commonwatt.mechanism.Round;
import org.commonwatt.mechanism.Settings;

/**
 * What one version of one algorithm promises about its prices. A rule tests a price and never finds one, and shares no
 * code with the WAM's price step, so that step can change while old logs stay verifiable.
 */
interface PriceRule {
    /** No price beyond this is quoted. */
    double PRICE_CAP = 1e7;

    /** The rules of version 1, which is the only one so far. */
    static PriceRule of(Settings settings, Equilibrium equilibrium) {
        return switch (settings.algorithm()) {
            case FAST -> new FastRule(equilibrium, settings.toleranceKw());
            case PAPER -> new PaperRule(equilibrium, settings.paper());
        };
    }

    /** Takes a round that has been checked, and where it left each community of the market. */
    void learn(Round round, List<Position> positions);

    /** Why these prices cannot follow the rounds so far, if they cannot. */
    Optional<String> fault(Prices next);

    /** Whether the rounds so far show that no prices balance the market. */
    boolean showsInfeasible();

    /** Whether the rounds so far give cause to give up before the last round that the settings allow. */
    boolean allowsGivingUp();
}
