package org.commonwatt.wam.clearing;

import java.time.Clock;
import java.util.Objects;
import org.commonwatt.audit.Entries;
import org.commonwatt.mechanism.Outcome;
import org.commonwatt.mechanism.Status;
import org.commonwatt.mechanism.WideAreaMarket;
import org.commonwatt.wam.nodes.Assigner;
import org.commonwatt.wam.nodes.NodeClient;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.stereotype.Component;

/** Takes one clearing to its outcome, and announces that only once it is committed. */
@Component
class ClearingRunner {
    private static final Logger LOG = LoggerFactory.getLogger(ClearingRunner.class);
    private static final int MAX_ATTEMPTS = 10;

    private final AttemptStore attempts;
    private final OutcomeStore outcomes;
    private final Assigner assigner;
    private final NodeClient client;
    private final ApplicationEventPublisher events;
    private final ClearingMetrics metrics;
    private final Clock clock;

    ClearingRunner(
            AttemptStore attempts,
            OutcomeStore outcomes,
            Assigner assigner,
            NodeClient client,
            ApplicationEventPublisher events,
            ClearingMetrics metrics,
            Clock clock) {
        this.metrics = metrics;
        this.attempts = attempts;
        this.outcomes = outcomes;
        this.assigner = assigner;
        this.client = client;
        this.events = events;
        this.clock = clock;
    }

    void run(Clearing clearing) {

        int earlier = attempts.count(clearing);
        OutcomeStore.Stored stored;
        if (earlier >= MAX_ATTEMPTS) {
            stored = outcomes.abandon(clearing, earlier, Status.FAILED, "it was interrupted " + earlier + " times");
        } else if (clock.instant().isBefore(clearing.deadline())) {
            stored = attempt(clearing, earlier + 1);
        } else if (earlier > 0) {
            stored = outcomes.abandon(
                    clearing,
                    earlier,
                    Status.FAILED,
                    "it was interrupted, and its deadline passed before it could be repeated");
        } else {
            stored = outcomes.abandon(clearing, 0, Status.MISSED, "no WAM could start it before its deadline");
        }
        finished(clearing, stored);
    }

    /** Nodes and agents may hold an outcome under this id already, and would never act on another. */
    void abandonAfterRestore(Clearing clearing) {
        int earlier = attempts.count(clearing);
        finished(
                clearing,
                outcomes.abandon(
                        clearing,
                        earlier,
                        earlier > 0 ? Status.FAILED : Status.MISSED,
                        "the database was restored to a moment before its outcome"));
    }

    private void finished(Clearing clearing, OutcomeStore.Stored stored) {
        Entries.Result result = stored.result();
        LOG.info(
                "The interval from {} is {}: {}",
                clearing.interval().start(),
                result.status(),
                Objects.requireNonNullElse(
                        result.reason(),
                        result.exchanges() + " exchanges, "
                                + result.exclusions().size() + " exclusions"));
        events.publishEvent(new ClearingEvents.Finished(clearing, result));
    }

    private OutcomeStore.Stored attempt(Clearing clearing, int number) {
        Attempt attempt = attempts.begin(clearing, number);
        LOG.info("Attempt {} begins", number);
        Entries.Input input = attempt.input();
        NodeCommunities communities = new NodeCommunities(attempt, assigner, client, clock);
        long startNanos = System.nanoTime();
        OutcomeStore.Stored stored;
        try {
            Outcome outcome =
                    WideAreaMarket.clear(input.market(), input.settings(), input.start(), communities, round -> {
                        attempts.store(attempt, round);
                        metrics.stored(round);
                    });
            stored = outcomes.store(attempt, outcome, startNanos);
        } catch (DeadlineException e) {
            stored = outcomes.abandon(clearing, number, Status.FAILED, "its deadline passed before it had cleared");
        }
        communities.announce(stored);
        return stored;
    }
}
