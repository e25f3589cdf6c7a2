package org.commonwatt.lam.internal.auth;

import jakarta.servlet.http.HttpServletRequest;
import java.util.OptionalInt;
import org.commonwatt.web.StrictJsonConverter;
import org.commonwatt.web.internal.BodyLimitFilter;
import org.commonwatt.wire.AgentMessages;

/** What a key could need to send to a node. An agent's need grows with the prosumers that its key acts for. */
public final class BodyLimits implements BodyLimitFilter.Limits {
    /** Room to name prosumers that the key has lost, so that the agent is told which they are. */
    private static final long BASE_BYTES = 256 << 10;

    private static final long POLL_BYTES_PER_PROSUMER = 8 << 10;

    /** For 300 bids of 100 points, with every digit of each number. */
    private static final long STANDING_BYTES_PER_PROSUMER = 2 << 20;

    @Override
    public OptionalInt maxBytes(Object principal, HttpServletRequest request) {
        if (principal instanceof CallerResolver.AgentCaller agent) {
            int prosumers =
                    agent.session().identity(agent.keyHash(), null).prosumers().size();
            long each = request.getRequestURI().equals(AgentMessages.STANDING_BIDS)
                    ? STANDING_BYTES_PER_PROSUMER
                    : POLL_BYTES_PER_PROSUMER;
            return OptionalInt.of(
                    (int) Math.min(BASE_BYTES + each * prosumers, StrictJsonConverter.LARGEST_BODY_BYTES));
        }
        return OptionalInt.of(
                principal instanceof CallerResolver.WamCaller
                        ? StrictJsonConverter.LARGEST_BODY_BYTES
                        : BodyLimitFilter.SMALL_BYTES);
    }
}
