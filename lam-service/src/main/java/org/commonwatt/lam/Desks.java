package org.commonwatt.lam;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import org.commonwatt.wire.NodeMessages.Roster;
import org.commonwatt.wire.RefusedException;
import org.springframework.context.SmartLifecycle;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;
import org.springframework.stereotype.Component;

/** The communities that this node serves, as its roster has them. */
@Component
final class Desks implements SmartLifecycle {
    private final ScheduledThreadPoolExecutor timers =
            new ScheduledThreadPoolExecutor(2, new CustomizableThreadFactory("deadline-"));
    private final Duration holdTime;
    private volatile Map<String, Desk> byCommunity = Map.of();
    private volatile Map<String, Desk> byKeyHash = Map.of();
    private volatile boolean running;
    private boolean stopped;

    Desks(NodeProperties properties) {
        holdTime = properties.holdTime();
        timers.setRemoveOnCancelPolicy(true);
    }

    synchronized void update(List<Roster> rosters, String ownUrl) {
        if (stopped) {
            return;
        }
        Map<String, Desk> communities = new HashMap<>();
        Map<String, Desk> keys = new HashMap<>();
        for (Roster roster : rosters) {
            Desk known = byCommunity.get(roster.community());
            Desk desk = known == null ? new Desk(roster, ownUrl, timers, holdTime) : known;
            desk.update(roster);
            communities.put(roster.community(), desk);
            roster.keys().forEach(key -> keys.put(key.hash(), desk));
        }
        Map<String, Desk> before = byCommunity;
        byCommunity = communities;
        byKeyHash = keys;
        before.forEach((community, desk) -> {
            if (!communities.containsKey(community)) {
                desk.close(new RefusedException(503, "not-served", "This node no longer serves " + community + "."));
            }
        });
    }

    Map<String, Desk> byCommunity() {
        return byCommunity;
    }

    Optional<Desk> forKey(String keyHash) {
        return Optional.ofNullable(byKeyHash.get(keyHash));
    }

    Map<String, Integer> connected() {
        Map<String, Integer> connected = new TreeMap<>();
        byCommunity.forEach((community, desk) -> connected.put(community, desk.connected()));
        return connected;
    }

    @Override
    public void start() {
        running = true;
    }

    /** Runs before the web server's graceful shutdown, which would otherwise sit out every held poll. */
    @Override
    public synchronized void stop() {
        running = false;
        stopped = true;
        byCommunity.values().forEach(desk -> desk.close(Refusals.stopping()));
        timers.shutdownNow();
    }

    @Override
    public boolean isRunning() {
        return running;
    }
}
