package org.commonwatt.wam.alerts.internal;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.commonwatt.wam.alerts.internal.AlertStore.Webhook;
import org.commonwatt.wam.internal.DiskWatch;
import org.commonwatt.wam.internal.LeaderStatus;
import org.commonwatt.wam.internal.PeriodicWorker;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.SmartLifecycle;
import org.springframework.dao.DataAccessException;
import org.springframework.stereotype.Component;

/** On the leading replica, starts an alert for each trouble that has lasted, and ends it once that has stayed away. */
@Component
class AlertWatch implements SmartLifecycle {
    private static final Logger LOG = LoggerFactory.getLogger(AlertWatch.class);
    private static final int MAX_SENT_AT_ONCE = 20;

    private final AlertStore store;
    private final Troubles troubles;
    private final AlertSender sender;
    private final LeaderStatus leader;
    private final DiskWatch disk;
    private final Clock clock;
    private final PeriodicWorker worker =
            new PeriodicWorker("alerts", LOG, "Alerts are held up, and will be tried again", this::check);

    /** Since when each trouble has been other than its alert says. A new leader starts this count again. */
    private final Map<Trouble, Instant> changedAt = new HashMap<>();

    /** The alert of a full disk, if it was sent when the database could not note that. */
    private @Nullable Alert sentUnnoted;

    AlertWatch(
            AlertStore store,
            Troubles troubles,
            AlertSender sender,
            LeaderStatus leader,
            DiskWatch disk,
            Clock clock,
            MeterRegistry meters) {
        this.store = store;
        this.troubles = troubles;
        this.sender = sender;
        this.leader = leader;
        this.disk = disk;
        this.clock = clock;
        Gauge.builder("commonwatt.alerts.unsent", store::unsent)
                .description("Alerts whose start or end the webhook has yet to take")
                .register(meters);
    }

    void wake() {
        worker.wake();
    }

    synchronized void check() {
        Optional<Webhook> webhook = leader.leads() ? store.webhook() : Optional.empty();
        if (webhook.isEmpty()) {
            changedAt.clear();
            return;
        }
        try {
            if (sentUnnoted != null) {
                store.start(sentUnnoted);
                store.markSent(sentUnnoted);
                sentUnnoted = null;
            }
            review(webhook.get().settings(), clock.instant());
            int sent = 0;
            while (sent < MAX_SENT_AT_ONCE && leader.leads() && sender.sendNext()) {
                sent++;
            }
        } catch (DataAccessException e) {
            if (disk.isFull() && sentUnnoted == null) {
                sendUnnoted(webhook.get());
            }
            throw e;
        }
    }

    private void review(AlertSettings settings, Instant now) {
        Map<Trouble, Alert> open = new LinkedHashMap<>();
        store.open().forEach(alert -> open.put(alert.trouble(), alert));
        Map<Trouble, String> found = troubles.at(now, settings, open.keySet());
        changedAt.keySet().removeIf(trouble -> open.containsKey(trouble) == found.containsKey(trouble));
        found.forEach((trouble, summary) -> {
            if (!open.containsKey(trouble) && hasHeld(trouble, settings, now)) {
                LOG.warn("Alert: {}", summary);
                store.start(Alert.of(trouble, summary, now));
                changedAt.remove(trouble);
            }
        });
        open.forEach((trouble, alert) -> {
            if (!found.containsKey(trouble) && hasHeld(trouble, settings, now)) {
                LOG.info("This alert has ended: {}", alert.summary());
                store.end(alert, now);
                changedAt.remove(trouble);
            }
        });
    }

    private boolean hasHeld(Trouble trouble, AlertSettings settings, Instant now) {
        return !changedAt
                .computeIfAbsent(trouble, first -> now)
                .plusSeconds(settings.holdSeconds())
                .isAfter(now);
    }

    /** A full disk must not silence its own alert. */
    private void sendUnnoted(Webhook webhook) {
        Alert alert = store.open().stream()
                .filter(one -> one.trouble().equals(Trouble.DISK))
                .findFirst()
                .orElseGet(() -> Alert.of(Trouble.DISK, Troubles.DISK_SUMMARY, clock.instant()));
        if (!alert.startSent()) {
            sender.send(webhook, alert);
            sentUnnoted = alert;
        }
    }

    @Override
    public void start() {
        worker.start(Duration.ofSeconds(5));
    }

    @Override
    public void stop() {
        worker.stop(Duration.ofSeconds(2));
    }

    @Override
    public boolean isRunning() {
        return worker.isRunning();
    }
}
