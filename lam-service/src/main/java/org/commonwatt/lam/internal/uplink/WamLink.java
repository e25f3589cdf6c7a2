package org.commonwatt.lam.internal.uplink;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.commonwatt.lam.internal.community.CommunitySessions;
import org.commonwatt.lam.internal.config.NodeKey;
import org.commonwatt.lam.internal.config.NodeProperties;
import org.commonwatt.wire.JsonClient;
import org.commonwatt.wire.NodeMessages;
import org.commonwatt.wire.NodeMessages.Heartbeat;
import org.commonwatt.wire.NodeMessages.NodeState;
import org.commonwatt.wire.RefusedException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.SmartLifecycle;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;
import org.springframework.stereotype.Component;

/** Sends heartbeats to the WAM, and keeps the roster current. While the WAM is down the last roster applies. */
@Component
public final class WamLink implements SmartLifecycle {
    private static final Logger LOG = LoggerFactory.getLogger(WamLink.class);
    private static final Duration TIMEOUT = Duration.ofSeconds(5);

    /** Short enough to reach another replica before the WAM takes this node for dead. */
    private static final Duration FAILOVER_TIMEOUT = Duration.ofSeconds(2);

    private static final Duration FORWARD_TIMEOUT = Duration.ofSeconds(20);

    /** However many unknown keys arrive, they cause no more than one extra heartbeat in this time. */
    private static final long EXTRA_BEAT_NANOS = TimeUnit.MILLISECONDS.toNanos(200);

    private static final Duration UNKNOWN_KEY_WAIT = Duration.ofSeconds(2);

    /** One thread sends every heartbeat, so an older roster never overtakes a newer one. */
    private final ScheduledExecutorService beats =
            Executors.newSingleThreadScheduledExecutor(new CustomizableThreadFactory("heartbeat-"));

    /** Unknown keys may hold only a few of the server's threads. */
    private final Semaphore waitingKeys = new Semaphore(16);

    private final WamReplicas wam;
    private final NodeKey key;
    private final CommunitySessions sessions;
    private final PublicUrl publicUrl;
    private volatile @Nullable NodeState state;
    private volatile boolean running;
    private volatile boolean reachable;
    private String lastStatus = "";
    private @Nullable Future<?> extraBeat;
    private long extraBeatNanos = System.nanoTime() - EXTRA_BEAT_NANOS;

    WamLink(NodeProperties properties, NodeKey key, CommunitySessions sessions, PublicUrl publicUrl) {

        this.wam = new WamReplicas(properties, key);
        this.key = key;
        this.sessions = sessions;
        this.publicUrl = publicUrl;
    }

    /** The WAM's last answer, if it approves of this node. */
    public Optional<NodeState> approved() {
        return Optional.ofNullable(state).filter(NodeState::approved);
    }

    public boolean isReachable() {
        return reachable;
    }

    /** Fetches the roster if the one here is older. If that takes too long, the old one serves. */
    public void catchUp(long registryVersion, Duration wait) {
        if (heldVersion() < registryVersion && running) {
            Runnable beatIfStillBehind = () -> {
                if (heldVersion() < registryVersion) {
                    beat();
                }
            };
            await(beats.submit(beatIfStillBehind), wait);
        }
    }

    /** Asks the WAM soon, since a key or a community that is unknown here may have been made a moment ago. */
    public void refresh() {
        if (running && waitingKeys.tryAcquire()) {
            try {
                await(nextExtraBeat(), UNKNOWN_KEY_WAIT);
            } finally {
                waitingKeys.release();
            }
        }
    }

    /** Asks the WAM on an agent's behalf. */
    public <T> CompletableFuture<T> forward(String method, String path, Object body, Class<T> type) {
        return wam.call(method, path, body, type, TIMEOUT, FORWARD_TIMEOUT).exceptionally(failure -> {
            if (failure.getCause() instanceof RefusedException refusal
                    && (refusal.status() == 400 || refusal.status() == 413)) {
                throw refusal;
            }
            // Passed on as it is, a refusal of the node's key would read as one of the agent's.
            throw new RefusedException(
                    503, "wam-unavailable", "The WAM did not answer as asked: " + JsonClient.describe(failure));
        });
    }

    @Override
    public void start() {
        running = true;
        var unused = beats.scheduleWithFixedDelay(this::beat, 0, 1, TimeUnit.SECONDS);
    }

    @Override
    public void stop() {
        running = false;
        beats.shutdownNow();
    }

    @Override
    public boolean isRunning() {
        return running;
    }

    private long heldVersion() {
        return approved().map(NodeState::registryVersion).orElse(0L);
    }

    /** A heartbeat that has yet to be sent: an answer that is already on its way may be older than the key. */
    private synchronized Future<?> nextExtraBeat() {
        if (extraBeat == null) {
            long delayNanos = extraBeatNanos + EXTRA_BEAT_NANOS - System.nanoTime();
            extraBeat = beats.schedule(this::sendExtraBeat, delayNanos, TimeUnit.NANOSECONDS);
        }
        return extraBeat;
    }

    private void sendExtraBeat() {
        synchronized (this) {
            extraBeat = null;
            extraBeatNanos = System.nanoTime();
        }
        beat();
    }

    private void beat() {
        try {
            String url = publicUrl.get();
            Heartbeat heartbeat = new Heartbeat(url, heldVersion(), sessions.connected());
            String path = NodeMessages.HEARTBEAT + "?protocol=" + NodeMessages.TERMS_PROTOCOL;
            NodeState answer = wam.call("PUT", path, heartbeat, NodeState.class, FAILOVER_TIMEOUT, TIMEOUT)
                    .get();
            if (!answer.approved()) {
                sessions.update(List.of(), url);
            } else if (answer.roster() != null) {
                sessions.update(answer.roster(), url);
            }
            sessions.byCommunity().values().forEach(session -> session.signedBy(answer.publicKey()));
            state = answer;
            reachable = true;
            logIfChanged(
                    answer.approved()
                            ? "Serving " + sessions.byCommunity().size() + " communities at " + url
                            : "Waiting for the market operator to approve node " + answer.node() + " at " + url);
        } catch (ExecutionException e) {
            failed(Objects.requireNonNullElse(e.getCause(), e));
        } catch (IOException | RuntimeException | Error e) {
            // Whatever escaped would end the heartbeats for good.
            failed(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void failed(Throwable failure) {
        reachable = false;
        if (failure instanceof RefusedException refusal && refusal.status() == 401) {
            state = null;
            key.readAgain();
            sessions.update(List.of(), "");
            logIfChanged("The WAM refuses this node's key: " + refusal.getMessage());
        } else {
            logIfChanged("The heartbeat to the WAM fails, and will be tried again: " + JsonClient.describe(failure));
        }
    }

    private void logIfChanged(String status) {
        if (!status.equals(lastStatus)) {
            lastStatus = status;
            LOG.info("{}", status);
        }
    }

    private static void await(Future<?> beat, Duration wait) {
        try {
            beat.get(wait.toNanos(), TimeUnit.NANOSECONDS);
        } catch (ExecutionException | TimeoutException e) {
            LOG.debug("The roster was not fetched in time", e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
