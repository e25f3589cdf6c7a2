package org.commonwatt.lam;

import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.commonwatt.web.BearerSecurity;
import org.commonwatt.wire.Keys;
import org.commonwatt.wire.NodeMessages.NodeState;
import org.commonwatt.wire.RefusedException;
import org.commonwatt.wire.WamToken;
import org.springframework.security.core.Authentication;
import org.springframework.stereotype.Component;

/** Tells who holds a bearer key: the WAM, by its signed token, or an agent, by the roster. */
@Component
final class Callers {
    static final String WAM = "wam";
    static final String AGENT = "agent";

    private static final int MOST_TOKENS = 64;

    private final WamLink wam;
    private final Desks desks;
    private final NodeKey nodeKey;

    /** A signature takes about a millisecond to check, and the WAM sends one token many times. */
    private final Map<Token, Instant> expiries = new ConcurrentHashMap<>();

    private record Token(String text, String publicKey, long node) {}

    /** The WAM, with the proof that this node owes it. */
    record WamCaller(String proof) {}

    record AgentCaller(String keyHash, Desk desk) {}

    Callers(WamLink wam, Desks desks, NodeKey nodeKey) {
        this.wam = wam;
        this.desks = desks;
        this.nodeKey = nodeKey;
    }

    Optional<Authentication> find(String key) {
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
        return desks.forKey(keyHash).map(desk -> BearerSecurity.caller(new AgentCaller(keyHash, desk), AGENT));
    }

    private boolean isValid(String text, NodeState state) {
        if (expiries.size() > MOST_TOKENS) {
            expiries.clear();
        }
        Instant expiry = expiries.computeIfAbsent(
                new Token(text, state.publicKey(), state.node()),
                token -> WamToken.expiry(text, token.publicKey(), token.node()).orElse(null));
        return expiry != null && Instant.now().isBefore(expiry);
    }
}
