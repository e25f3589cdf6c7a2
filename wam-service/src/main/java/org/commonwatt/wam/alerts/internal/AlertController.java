package org.commonwatt.wam.alerts.internal;

import static java.util.Objects.requireNonNullElse;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.commonwatt.market.BadInputException;
import org.commonwatt.wam.access.Allowed;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.alerts.internal.AlertStore.Webhook;
import org.commonwatt.wam.internal.CallFailedException;
import org.commonwatt.wam.internal.SecretAddress;
import org.commonwatt.wam.registry.Changes;
import org.commonwatt.wire.RefusedException;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/v1/alerts")
@Tag(name = "Alerts")
class AlertController {
    private final AlertStore store;
    private final TroubleStore troubles;
    private final AlertSender sender;
    private final AlertWatch watch;
    private final Changes changes;
    private final Clock clock;

    /**
     * Where alerts go, and when. What is absent stays.
     *
     * @param address no log or audit record has any of it, and no answer more than its scheme, host and port
     * @param holdSeconds how long a trouble must last to start, and be gone to end; 60 at first
     * @param agentsPercent the share of a community's agents that are many; 25 at first
     * @param readingsDays the age at which a member's latest reading is overdue; 40 at first
     * @param forgetAgents true to stop missing the agents that are gone now
     */
    record WebhookSpec(
            @Nullable String address,
            @Nullable Integer holdSeconds,
            @Nullable Integer agentsPercent,
            @Nullable Integer readingsDays,
            @Nullable Boolean forgetAgents) {
        @Override
        public String toString() {
            return "WebhookSpec";
        }
    }

    /**
     * The webhook and its alerts.
     *
     * @param origin the scheme, host and port of its address; absent if none is set
     * @param failure why it has not taken the message that is next
     * @param alerts those that last, and then the newest, up to 100
     */
    record AlertsView(
            @Nullable String origin,
            AlertSettings settings,
            @Nullable String failure,
            List<Alert> alerts) {}

    AlertController(
            AlertStore store,
            TroubleStore troubles,
            AlertSender sender,
            AlertWatch watch,
            Changes changes,
            Clock clock) {
        this.store = store;
        this.troubles = troubles;
        this.sender = sender;
        this.watch = watch;
        this.changes = changes;
        this.clock = clock;
    }

    @Operation(summary = "Where alerts go, and the latest of them")
    @Allowed
    @GetMapping
    AlertsView showAlerts() {
        return store.webhook()
                .map(webhook -> new AlertsView(
                        webhook.address().origin(), webhook.settings(), webhook.lastFailure(), store.latest()))
                .orElse(new AlertsView(null, AlertSettings.INITIAL, null, List.of()));
    }

    @Operation(summary = "Set the webhook that gets alerts, or when a trouble counts")
    @Allowed
    @PutMapping("/webhook")
    AlertsView setWebhook(@AuthenticationPrincipal Caller caller, @RequestBody WebhookSpec spec) {
        String address = spec.address() == null ? null : spec.address().strip();
        changes.apply(caller, "set-webhook", () -> {
            Optional<Webhook> before = store.webhook();
            if (address != null) {
                SecretAddress.of(address, "address");
            } else if (before.isEmpty()) {
                throw new BadInputException("address", "is needed, since no webhook is set");
            }
            AlertSettings old = before.map(Webhook::settings).orElse(AlertSettings.INITIAL);
            AlertSettings settings = new AlertSettings(
                    requireNonNullElse(spec.holdSeconds(), old.holdSeconds()),
                    requireNonNullElse(spec.agentsPercent(), old.agentsPercent()),
                    requireNonNullElse(spec.readingsDays(), old.readingsDays()));
            BadInputException.throwIfAny(settings.faults());
            store.save(address, settings, clock.instant());
            if (before.isEmpty() || Boolean.TRUE.equals(spec.forgetAgents())) {
                troubles.forgetPeaks();
            }
            return settings;
        });
        watch.wake();
        return showAlerts();
    }

    @Operation(summary = "Post a test message to the webhook now; 502 if it does not take it")
    @Allowed
    @PostMapping("/webhook/test")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void testWebhook() {
        try {
            sender.sendTest(webhook());
        } catch (CallFailedException e) {
            throw new RefusedException(
                    502, "webhook-failed", "The webhook did not take the test: " + e.getMessage() + ".");
        }
    }

    @Operation(summary = "Forget the webhook and its alerts")
    @Allowed
    @DeleteMapping("/webhook")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void removeWebhook(@AuthenticationPrincipal Caller caller) {
        changes.apply(caller, "remove-webhook", () -> {
            webhook();
            store.remove();
            return Map.of();
        });
    }

    private Webhook webhook() {
        return store.webhook().orElseThrow(() -> RefusedException.notFound("webhook"));
    }
}
