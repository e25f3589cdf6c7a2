package org.commonwatt.grid.internal;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The operating envelopes of one interval.
 *
 * @param members in the order of their connections
 * @param unmet the limits that can still be broken, by power that may not be cut; the worst first
 * @param passes the most power flows that any island needed in one direction
 */
public record Envelopes(List<Envelope> members, List<Violation> unmet, int passes) {
    /**
     * One direction of an envelope. Both powers are 0 or more.
     *
     * @param cause the limit that accounts for most of the cut; absent if nothing was cut
     */
    public record Allowance(
            double requestedKw, double limitKw, @Nullable LimitName cause) {}

    /** What one member may put in and take out. */
    public record Envelope(String member, Allowance exports, Allowance imports) {}

    /** Each limit for which someone was cut, with those members. If there is none, nobody needs a new quote. */
    public Map<LimitName, Set<String>> binding() {
        Map<LimitName, Set<String>> binding = new LinkedHashMap<>();
        for (Envelope envelope : members) {
            for (Allowance allowance : List.of(envelope.exports(), envelope.imports())) {
                if (allowance.cause() != null) {
                    binding.computeIfAbsent(allowance.cause(), first -> new LinkedHashSet<>())
                            .add(envelope.member());
                }
            }
        }
        return binding;
    }
}
