package org.commonwatt.wire;

import java.util.List;
import org.commonwatt.market.Fault;

/**
 * An RFC 9457 problem details body, as both services send it.
 *
 * @param reason machine-readable, such as {@code late-bid}
 * @param faults every fault found, with its place in the request
 */
public record Problem(String title, int status, String detail, String reason, List<Fault> faults) {
    public static final String MEDIA_TYPE = "application/problem+json";
}
