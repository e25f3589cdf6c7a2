package org.commonwatt.lam.internal.auth;

import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.commonwatt.lam.internal.community.CommunitySession;
import org.commonwatt.lam.internal.community.CommunitySessions;
import org.commonwatt.lam.internal.config.NodeKey;
import org.commonwatt.lam.internal.uplink.WamLink;
import org.commonwatt.web.BearerSecurity;
import org.commonwatt.wire.Keys;
import org.commonwatt.wire.NodeMessages.NodeState;
import org.commonwatt.wire.RefusedException;
import org.commonwatt.wire.WamToken;
import org.jspecify.annotations.Nullable;
import org.springframework.security.core.Authentication;
import org.springframework.stereotype.Component;

/** Finds who holds a bearer key: the WAM, by its signed token, or an agent, by the roster. */
@Component
public final class CallerResolver {
    public static final String WAM = "wam";
    public static final String AGENT = "agent";

    private static final int MAX_CACHED_TOKENS = 64;

    private final WamLink wam;
    private final CommunitySessions sessions;
    private final NodeKey nodeKey;

    /** A signature takes about a millisecond to check, and the WAM sends one token many times. */
    private final Map<Token, Instant> expiries = new ConcurrentHashMap<>();

    private final Lock verifying = new ReentrantLock(true);

    private record Token(String text, String publicKey, long node) {}

    /** The WAM, with the proof of identity that this node must send back. */
    public record WamCaller(String proof) {}

    public record AgentCaller(String keyHash, CommunitySession session) {}

    CallerResolver(WamLink wam, CommunitySessions sessions, NodeKey nodeKey) {
        this.wam = wam;
        this.sessions = sessions;
        this.nodeKey = nodeKey;
    }

    public Optional<Authentication> find(String key) {
        Optional<Authentication> caller = known(key);
        if (caller.isEmpty()) {
            wam.refresh();
            caller = known(key);
        }
        if (caller.isEmpty() && wam.approved().isEmpty()) {
            throw new RefusedException(503, "not-ready", "This node is not approved, or has not reached the WAM yet.");
        }
        return caller;
    }

    private Optional<Authentication> known(String key) {
        if (key.startsWith("wam.")) {
            return wam.approved()
                    .filter(state -> isValid(key, state))
                    .map(state ->
                            BearerSecurity.caller(new WamCaller(WamToken.proof(key, Keys.hash(nodeKey.text()))), WAM));
        }
        String keyHash = Keys.hash(key);
        return sessions.forKey(keyHash).map(session -> BearerSecurity.caller(new AgentCaller(keyHash, session), AGENT));
    }

    private boolean isValid(String text, NodeState state) {
        if (expiries.size() > MAX_CACHED_TOKENS) {
            expiries.clear();
        }
        Token token = new Token(text, state.publicKey(), state.node());
        Instant expiry = expiries.get(token);
        if (expiry == null) {
            expiry = verify(token);
        }
        return expiry != null && Instant.now().isBefore(expiry);
    }

    /** One at a time and in turn, so that forged tokens take one core at most, and the WAM's next is still checked. */
    private @Nullable Instant verify(Token token) {
        verifying.lock();
        try {
            return expiries.computeIfAbsent(
                    token,
                    fresh -> WamToken.expiry(fresh.text(), fresh.publicKey(), fresh.node())
                            .orElse(null));
        } finally {
            verifying.unlock();
        }
    }
}
