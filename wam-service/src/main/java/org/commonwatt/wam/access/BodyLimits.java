package org.commonwatt.wam.access;

import jakarta.servlet.http.HttpServletRequest;
import java.util.OptionalInt;
import java.util.Set;
import java.util.regex.Pattern;
import org.commonwatt.web.StrictJsonConverter;
import org.commonwatt.web.internal.BodyLimitFilter;
import org.commonwatt.wire.NodeMessages;

/** What a key could need to send to the WAM. */
final class BodyLimits implements BodyLimitFilter.Limits {
    /** For the longest list that a request may hold: 50,000 members, or their ids. */
    private static final int MEMBER_LIST_BYTES = 16 << 20;

    /** A heartbeat has a count for each community, and may name some that the key has just lost. */
    private static final int HEARTBEAT_BYTES = 1 << 20;

    private static final Set<String> NODES_MEMBER_LISTS =
            Set.of(NodeMessages.AWARDS, NodeMessages.STANDING_QUERY, NodeMessages.STANDING_WITHDRAWAL);
    private static final Pattern QUEUED_UPLOADS = Pattern.compile("/api/v1/communities/[^/]+/readings(/file)?");

    @Override
    public OptionalInt maxBytes(Object principal, HttpServletRequest request) {
        String path = request.getRequestURI();
        if (QUEUED_UPLOADS.matcher(path).matches()) {
            return OptionalInt.empty();
        }
        return OptionalInt.of(
                switch (((Caller) principal).role()) {
                    case MARKET_OPERATOR -> StrictJsonConverter.LARGEST_BODY_BYTES;
                    case COMMUNITY_OPERATOR -> MEMBER_LIST_BYTES;
                    case NODE -> ofNode(path);
                    case PROSUMER, GATEWAY, VIEWER -> BodyLimitFilter.SMALL_BYTES;
                });
    }

    private static int ofNode(String path) {
        if (path.equals(NodeMessages.STANDING_BIDS)) {
            return StrictJsonConverter.LARGEST_BODY_BYTES;
        }
        return NODES_MEMBER_LISTS.contains(path) ? MEMBER_LIST_BYTES : HEARTBEAT_BYTES;
    }
}
