package org.commonwatt.wam.alerts.internal;

import java.net.http.HttpRequest;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.UUID;
import org.commonwatt.wam.alerts.internal.AlertStore.Webhook;
import org.commonwatt.wam.internal.CallFailedException;
import org.commonwatt.wam.internal.OutsideCalls;
import org.commonwatt.wam.registry.Registry;
import org.commonwatt.wire.Json;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Component;

/** Posts alerts to the webhook in the order of time, each until it is taken. */
@Component
class AlertSender {
    private static final Logger LOG = LoggerFactory.getLogger(AlertSender.class);
    private static final Duration PATIENCE = Duration.ofSeconds(10);
    private static final Duration CLAIM = PATIENCE.multipliedBy(3);

    private final AlertStore store;
    private final OutsideCalls calls;
    private final Registry registry;
    private final Clock clock;

    /**
     * What the webhook gets. Chat services show its {@code text}.
     *
     * @param id the same for a trouble's start and end
     * @param state started, ended or test
     */
    private record Message(
            String text,
            UUID id,
            String state,
            String kind,
            String subject,
            String market,
            Instant startedAt,
            @Nullable Instant endedAt) {}

    AlertSender(AlertStore store, OutsideCalls calls, Registry registry, Clock clock) {
        this.store = store;
        this.calls = calls;
        this.registry = registry;
        this.clock = clock;
    }

    /** Sends the oldest message that waits, unless another replica does or a retry is not due. True if it was taken. */
    boolean sendNext() {
        if (store.firstUnsent().isEmpty()
                || !store.claim(clock.instant(), clock.instant().plus(CLAIM))) {
            return false;
        }
        // Read under the claim, since another replica may just have sent it.
        Optional<Alert> alert = store.firstUnsent();
        Optional<Webhook> webhook = store.webhook();
        if (alert.isPresent() && webhook.isPresent()) {
            try {
                send(webhook.get(), alert.get());
            } catch (CallFailedException e) {
                if (webhook.get().failures() == 0) {
                    LOG.warn("The webhook has not taken an alert, and will be tried again: {}", e.getMessage());
                }
                store.release(clock.instant().plus(e.pause(webhook.get().failures())), e.getMessage());
                return false;
            }
            store.markSent(alert.get());
        }
        store.release(clock.instant(), null);
        return true;
    }

    /** Sends an alert's next message. Throws {@link CallFailedException} unless it is taken. */
    void send(Webhook webhook, Alert alert) {
        if (alert.startSent()) {
            post(webhook, alert, "ended", "This has ended: ", alert.endedAt());
        } else {
            post(webhook, alert, "started", "", null);
        }
    }

    void sendTest(Webhook webhook) {
        Alert test = Alert.of(new Trouble("test", ""), "This is a test. Alerts will come here.", clock.instant());
        post(webhook, test, "test", "", null);
    }

    private void post(Webhook webhook, Alert alert, String state, String prefix, @Nullable Instant endedAt) {
        String market = registry.rules().profile().name();
        Message message = new Message(
                "[" + market + "] " + prefix + alert.summary(),
                alert.id(),
                state,
                alert.kind(),
                alert.subject(),
                market,
                alert.startedAt(),
                endedAt);
        HttpRequest.Builder request = webhook.address()
                .request()
                .header("Content-Type", "application/json")
                .header("Idempotency-Key", alert.id() + "-" + state)
                .POST(HttpRequest.BodyPublishers.ofByteArray(Json.writeBytes(message)));
        calls.send(request, 4096, PATIENCE).requireSuccess();
    }
}
