package org.commonwatt.lam.internal.community;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import org.commonwatt.lam.internal.config.NodeProperties;
import org.commonwatt.wire.NodeMessages.Roster;
import org.commonwatt.wire.RefusedException;
import org.springframework.context.SmartLifecycle;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;
import org.springframework.stereotype.Component;

/** The communities that this node serves, as its roster has them. */
@Component
public final class CommunitySessions implements SmartLifecycle {
    private final ScheduledThreadPoolExecutor timers =
            new ScheduledThreadPoolExecutor(2, new CustomizableThreadFactory("deadline-"));
    private final Duration holdTime;
    private volatile Map<String, CommunitySession> byCommunity = Map.of();
    private volatile Map<String, CommunitySession> byKeyHash = Map.of();
    private volatile boolean running;
    private boolean stopped;

    CommunitySessions(NodeProperties properties) {
        holdTime = properties.holdTime();
        timers.setRemoveOnCancelPolicy(true);
    }

    public synchronized void update(List<Roster> rosters, String ownUrl) {
        if (stopped) {
            return;
        }
        Map<String, CommunitySession> communities = new HashMap<>();
        Map<String, CommunitySession> keys = new HashMap<>();
        for (Roster roster : rosters) {
            CommunitySession known = byCommunity.get(roster.community());
            CommunitySession session = known == null ? new CommunitySession(roster, ownUrl, timers, holdTime) : known;
            session.update(roster);
            communities.put(roster.community(), session);
            roster.keys().forEach(key -> keys.put(key.hash(), session));
        }
        Map<String, CommunitySession> before = byCommunity;
        byCommunity = communities;
        byKeyHash = keys;
        before.forEach((community, session) -> {
            if (!communities.containsKey(community)) {
                session.close(new RefusedException(503, "not-served", "This node no longer serves " + community + "."));
            }
        });
    }

    public Map<String, CommunitySession> byCommunity() {
        return byCommunity;
    }

    public Optional<CommunitySession> forKey(String keyHash) {
        return Optional.ofNullable(byKeyHash.get(keyHash));
    }

    public Map<String, Integer> connected() {
        Map<String, Integer> connected = new TreeMap<>();
        byCommunity.forEach((community, session) -> connected.put(community, session.connected()));
        return connected;
    }

    @Override
    public void start() {
        running = true;
    }

    /** Runs before the web server's graceful shutdown, which would otherwise wait for every held poll. */
    @Override
    public synchronized void stop() {
        running = false;
        stopped = true;
        byCommunity.values().forEach(session -> session.close(Refusals.stopping()));
        timers.shutdownNow();
    }

    @Override
    public boolean isRunning() {
        return running;
    }
}
