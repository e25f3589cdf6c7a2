package org.commonwatt.lam.internal.community;

import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.commonwatt.market.Terms;
import org.commonwatt.wire.AgentMessages;
import org.jspecify.annotations.Nullable;

/**
 * The latest outcomes of one community. A poll with {@code seenClearing} gets the oldest one after that. A poll without
 * it gets the oldest that one of its prosumers has not received, so it gets each once. The session's lock guards it.
 */
final class OutcomeBuffer {
    /** An agent that is further behind fetches the rest from the WAM's record. */
    private static final int MAX_OUTCOMES = 3;

    private final TreeMap<Long, Announced> byClearing = new TreeMap<>();

    private record Announced(Function<Collection<String>, AgentMessages.AwardNotice> notices, Set<String> delivered) {}

    boolean reaches(long clearing) {
        return clearing <= (byClearing.isEmpty() ? 0 : byClearing.lastKey());
    }

    /** Adds an outcome from the WAM's record, with every member's part. Members in {@code delivered} must ask for it. */
    void add(AgentMessages.AwardNotice recorded, int members, Collection<String> delivered) {
        // If all members have terms, the notice's utility may be their own tariff, which a newcomer is not to see.
        Map<String, Terms> terms = recorded.terms();
        AgentMessages.AwardNotice whole = terms == null
                        || terms.size() < members
                        || Set.copyOf(terms.values()).size() > 1
                ? recorded
                : new AgentMessages.AwardNotice(
                        recorded.outcome(),
                        null,
                        recorded.awards(),
                        recorded.communityProof(),
                        recorded.exclusions(),
                        terms);
        Map<String, AgentMessages.ProvenAward> awards = whole.awards().stream()
                .collect(Collectors.toMap(proven -> proven.award().prosumer(), proven -> proven));
        keep(
                whole.outcome().clearing(),
                new Announced(
                        prosumers -> whole.partFor(
                                prosumers,
                                prosumers.stream()
                                        .flatMap(prosumer -> Stream.ofNullable(awards.get(prosumer)))
                                        .toList()),
                        new HashSet<>(delivered)));
    }

    void add(long clearing, Function<Collection<String>, AgentMessages.AwardNotice> notices) {
        keep(clearing, new Announced(notices, new HashSet<>()));
    }

    private void keep(long clearing, Announced announced) {
        byClearing.putIfAbsent(clearing, announced);
        if (byClearing.size() > MAX_OUTCOMES) {
            byClearing.pollFirstEntry();
        }
    }

    /** An id's part is left out of the clearings up to its {@code heldAfter}, which were another household's. */
    AgentMessages.@Nullable AwardNotice take(
            List<String> prosumers, @Nullable Long seenClearing, @Nullable Map<String, Long> heldAfter) {
        Map<Long, Announced> unseen = seenClearing == null ? byClearing : byClearing.tailMap(seenClearing, false);
        for (Map.Entry<Long, Announced> entry : unseen.entrySet()) {
            Announced announced = entry.getValue();
            if (announced.delivered().addAll(prosumers) || seenClearing != null) {
                Set<String> own = new LinkedHashSet<>(prosumers);
                if (heldAfter != null) {
                    own.removeIf(id -> heldAfter.getOrDefault(id, 0L) >= entry.getKey());
                }
                return announced.notices().apply(own);
            }
        }
        return null;
    }
}
