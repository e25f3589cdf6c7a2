package org.commonwatt.wam.history;

import java.util.ArrayList;
import java.util.List;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wire.RefusedException;

/** Shares out the event streams, so that no key takes them all, and members together leave some for the operators. */
final class StreamLimits {
    private static final int MAX_STREAMS = 200;
    private static final int MAX_OF_ALL_MEMBERS = 150;

    /** A stream whose page was closed counts for some seconds more, so this leaves room to reload. */
    private static final int MAX_PER_MEMBER_KEY = 10;

    /** One viewer's key may serve many screens. */
    private static final int MAX_PER_OTHER_KEY = 100;

    private final List<Caller> open = new ArrayList<>();

    /** Counts one more stream until {@link #release}, or refuses it. */
    synchronized void acquire(Caller caller) {
        int maxOwn = isMember(caller) ? MAX_PER_MEMBER_KEY : MAX_PER_OTHER_KEY;
        if (open.stream().filter(other -> other.key() == caller.key()).count() >= maxOwn) {
            throw refusal("This key has " + maxOwn + " event streams open already.");
        }
        if (isMember(caller) && open.stream().filter(StreamLimits::isMember).count() >= MAX_OF_ALL_MEMBERS) {
            throw refusal("This WAM serves " + MAX_OF_ALL_MEMBERS + " event streams to members already.");
        }
        if (open.size() >= MAX_STREAMS) {
            throw refusal("This WAM serves " + MAX_STREAMS + " event streams already.");
        }
        open.add(caller);
    }

    synchronized void release(Caller caller) {
        open.remove(caller);
    }

    private static boolean isMember(Caller caller) {
        return caller.role() == Role.PROSUMER || caller.role() == Role.GATEWAY;
    }

    private static RefusedException refusal(String detail) {
        return new RefusedException(429, "too-many-streams", detail);
    }
}
