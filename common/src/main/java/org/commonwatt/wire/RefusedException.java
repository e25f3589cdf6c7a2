package org.commonwatt.wire;

import java.util.List;
import org.commonwatt.market.Fault;

/** A request that a service will not carry out. It becomes a {@link Problem} with this status and reason. */
public final class RefusedException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final int status;
    private final String reason;
    private final transient List<Fault> faults;

    public RefusedException(int status, String reason, String detail, List<Fault> faults) {
        super(detail);
        this.status = status;
        this.reason = reason;
        this.faults = faults;
    }

    public RefusedException(int status, String reason, String detail) {
        this(status, reason, detail, List.of());
    }

    public static RefusedException notFound(String what) {
        return new RefusedException(404, "not-found", "There is no " + what + ".");
    }

    public static RefusedException forbidden(String detail) {
        return new RefusedException(403, "forbidden", detail);
    }

    public int status() {
        return status;
    }

    public String reason() {
        return reason;
    }

    public List<Fault> faults() {
        return faults;
    }
}
