package org.commonwatt.lam;

import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.commonwatt.wire.AgentMessages;
import org.jspecify.annotations.Nullable;

/**
 * The latest outcomes of one community. A poll with {@code seenClearing} gets the oldest one after that. A poll without
 * it gets the oldest that one of its prosumers has not been handed, so it gets each once. Its desk's lock guards it.
 */
final class Outbox {
    /** An agent that is further behind fetches the rest from the WAM's record. */
    private static final int KEPT = 3;

    private final TreeMap<Long, Announced> byClearing = new TreeMap<>();

    private record Announced(Function<Collection<String>, AgentMessages.AwardNotice> notices, Set<String> handed) {}

    void add(long clearing, Function<Collection<String>, AgentMessages.AwardNotice> notices) {
        byClearing.putIfAbsent(clearing, new Announced(notices, new HashSet<>()));
        if (byClearing.size() > KEPT) {
            byClearing.pollFirstEntry();
        }
    }

    AgentMessages.@Nullable AwardNotice take(List<String> prosumers, @Nullable Long seenClearing) {
        Map<Long, Announced> unseen = seenClearing == null ? byClearing : byClearing.tailMap(seenClearing, false);
        for (Announced announced : unseen.values()) {
            if (announced.handed().addAll(prosumers) || seenClearing != null) {
                return announced.notices().apply(new LinkedHashSet<>(prosumers));
            }
        }
        return null;
    }
}
