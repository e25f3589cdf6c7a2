package org.commonwatt.agent;

import java.lang.System.Logger.Level;
import java.net.http.HttpClient;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.commonwatt.wire.AgentMessages;
import org.commonwatt.wire.AgentMessages.AwardPage;
import org.commonwatt.wire.AgentMessages.Message;
import org.commonwatt.wire.AgentMessages.Poll;
import org.commonwatt.wire.JsonClient;
import org.commonwatt.wire.RefusedException;

/** An agent's HTTP calls to its current replica. */
final class NodeLink {
    private static final System.Logger LOG = System.getLogger(Agent.class.getName());

    /** Longer than any node holds a poll. */
    private static final Duration POLL_TIMEOUT = Duration.ofSeconds(60);

    private static final Duration FETCH_TIMEOUT = Duration.ofSeconds(10);

    /** This many failures in a row are not logged, since a restart or a failover ends sooner. */
    private static final int QUIET_FAILURES = 8;

    private final HttpClient http;
    private final String key;
    private final Replicas replicas;
    private int failures;
    private boolean toldOfRefusal;

    NodeLink(HttpClient http, AgentSettings settings) {
        this.http = http;
        this.key = settings.key();
        this.replicas = new Replicas(settings.nodes());
    }

    CompletableFuture<Message> poll(Poll poll) {
        return client().call("POST", AgentMessages.BIDS, poll, Message.class, POLL_TIMEOUT);
    }

    CompletableFuture<AwardPage> awards(long after) {
        return client().call("GET", AgentMessages.AWARDS + "?after=" + after, null, AwardPage.class, FETCH_TIMEOUT);
    }

    void answered(Message message) {
        replicas.learn(message.nodes());
        if (message.type() == AgentMessages.Type.MOVED) {
            replicas.follow();
            return;
        }
        if (failures >= QUIET_FAILURES || toldOfRefusal) {
            LOG.log(Level.INFO, "Connected to " + replicas.current());
        }
        failures = 0;
        toldOfRefusal = false;
    }

    void failed(Throwable failure) {
        if (!toldOfRefusal
                && failure instanceof RefusedException refusal
                && (refusal.status() == 401 || refusal.status() == 403)) {
            toldOfRefusal = true;
            LOG.log(
                    Level.WARNING,
                    replicas.current() + " refused the key: " + refusal.getMessage()
                            + " No bids are made until it is accepted.");
        }
        if (failures <= QUIET_FAILURES && ++failures == QUIET_FAILURES) {
            LOG.log(Level.WARNING, replicas.current() + ": " + JsonClient.describe(failure) + " (still trying)");
        }
        replicas.rotate();
    }

    private JsonClient client() {
        return new JsonClient(http, replicas.current().toString(), key);
    }
}
