package org.commonwatt.wam.history;

import java.util.List;
import org.commonwatt.audit.Entries;
import org.commonwatt.market.Market;
import org.commonwatt.mechanism.Algorithm;

/**
 * What history shows of an attempt's input. It leaves out the members' ids, which are most of that record.
 *
 * @param memberCounts one for each of the market's communities
 */
record InputSummary(Algorithm algorithm, String currency, Market market, List<Integer> memberCounts) {
    static InputSummary of(Entries.Input input) {
        return new InputSummary(
                input.settings().algorithm(),
                input.currency(),
                input.market(),
                input.members().stream()
                        .map(members -> members.prosumers().size())
                        .toList());
    }
}
