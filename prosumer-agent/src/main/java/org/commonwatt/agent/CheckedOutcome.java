package org.commonwatt.agent;

import java.util.List;
import java.util.Map;
import org.commonwatt.audit.Receipt;
import org.commonwatt.market.Fault;
import org.commonwatt.wire.AgentMessages;

/**
 * A clearing's outcome for an agent's prosumers, after the agent's checks.
 *
 * @param notice as the node sent it
 * @param receipts by prosumer, the awards that the WAM signed and that match the bids, where the agent still has those
 * @param faults each check that failed; an award with a fault has no receipt here
 */
public record CheckedOutcome(AgentMessages.AwardNotice notice, Map<String, Receipt> receipts, List<Fault> faults) {
    /** What a prosumer is to share: nothing, unless it has a sound award. */
    public double sharedKw(String prosumer) {
        Receipt receipt = receipts.get(prosumer);
        return receipt == null ? 0 : receipt.award().sharedKw();
    }
}
