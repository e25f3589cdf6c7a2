package org.commonwatt.lam.internal.community;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.commonwatt.wire.AgentMessages;
import org.jspecify.annotations.Nullable;

/** An agent's request for its next message. It waits as a future, so it holds no thread. */
final class HeldPoll {
    final String keyHash;

    /** Null if the poll is for all prosumers that its key allows, which can change while it waits. */
    final @Nullable Set<String> named;

    final @Nullable Long seenClearing;
    final CompletableFuture<AgentMessages.Message> answer = new CompletableFuture<>();
    List<String> prosumers;

    HeldPoll(String keyHash, @Nullable Set<String> named, @Nullable Long seenClearing, AgentPermissions permissions) {
        this.keyHash = keyHash;
        this.named = named;
        this.seenClearing = seenClearing;
        this.prosumers = permissions.prosumers(keyHash, named);
    }

    /** The prosumers that a poll names, in {@code prosumers} or through its bids. */
    static @Nullable Set<String> namedIn(AgentMessages.Poll poll) {
        if (poll.prosumers() == null && poll.bids() == null) {
            return null;
        }
        Set<String> named = new LinkedHashSet<>();
        if (poll.prosumers() != null) {
            named.addAll(poll.prosumers());
        }
        if (poll.bids() != null) {
            named.addAll(poll.bids().keySet());
        }
        return named;
    }
}
