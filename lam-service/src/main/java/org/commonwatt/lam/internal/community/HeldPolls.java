package org.commonwatt.lam.internal.community;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.commonwatt.wire.AgentMessages;
import org.commonwatt.wire.RefusedException;

/** The held polls of one community, and with them who is connected. The session's lock guards it. */
final class HeldPolls {
    /** A connection that dropped looks held until it is answered, so an honest agent can have a few. */
    private static final int MAX_POLLS_PER_AGENT = 4;

    /** An agent between two polls is still connected. */
    private static final long GRACE_NANOS = TimeUnit.SECONDS.toNanos(2);

    /** Keyed by the first prosumer that a poll names, which bounds them by the size of the community. */
    private final Map<String, Deque<HeldPoll>> held = new HashMap<>();

    private final Map<String, AnsweredPoll> recent = new HashMap<>();

    private record AnsweredPoll(List<String> prosumers, long atNanos) {}

    private static String agent(HeldPoll poll) {
        return poll.named == null || poll.named.isEmpty()
                ? poll.keyHash
                : poll.named.iterator().next();
    }

    void hold(HeldPoll poll) {
        Deque<HeldPoll> own = held.computeIfAbsent(agent(poll), agent -> new ArrayDeque<>(2));
        own.addLast(poll);
        if (own.size() > MAX_POLLS_PER_AGENT) {
            refuse(own.getFirst(), new RefusedException(429, "too-many-polls", "A newer poll has taken its place."));
        }
    }

    /** A copy, so that the caller may answer polls while it iterates. */
    List<HeldPoll> polls() {
        return held.values().stream().flatMap(Deque::stream).toList();
    }

    void answer(HeldPoll poll, AgentMessages.Message message) {
        remove(poll);
        if (poll.answer.complete(message) && message.type() != AgentMessages.Type.MOVED) {
            recent.put(agent(poll), new AnsweredPoll(poll.prosumers, System.nanoTime()));
        }
    }

    void refuse(HeldPoll poll, RefusedException refusal) {
        remove(poll);
        poll.answer.completeExceptionally(refusal);
    }

    Set<String> connected() {
        long nowNanos = System.nanoTime();
        recent.values().removeIf(answered -> nowNanos - answered.atNanos() > GRACE_NANOS);
        Set<String> connected = new HashSet<>();
        recent.values().forEach(answered -> connected.addAll(answered.prosumers()));
        held.values().forEach(own -> own.forEach(poll -> connected.addAll(poll.prosumers)));
        return connected;
    }

    private void remove(HeldPoll poll) {
        held.computeIfPresent(agent(poll), (agent, own) -> own.remove(poll) && own.isEmpty() ? null : own);
    }
}
