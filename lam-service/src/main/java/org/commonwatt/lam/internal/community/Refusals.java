package org.commonwatt.lam.internal.community;

import java.util.List;
import org.commonwatt.market.Fault;
import org.commonwatt.wire.RefusedException;

/** Refusals that more than one part of the node gives. */
public final class Refusals {
    private Refusals() {}

    public static RefusedException revoked() {
        return new RefusedException(401, "unauthorized", "This node no longer accepts the key.");
    }

    static RefusedException stopping() {
        return new RefusedException(503, "stopping", "This node is shutting down. Try another replica.");
    }

    public static RefusedException staleRound(String detail) {
        return new RefusedException(409, "stale-round", detail);
    }

    static RefusedException staleQuote() {
        return new RefusedException(409, "stale-quote", "That quote is not open here. Poll for the next one.");
    }

    public static RefusedException invalidBid(List<Fault> faults) {
        return new RefusedException(400, "invalid-bid", "No bid of this request was recorded. Send it again.", faults);
    }
}
