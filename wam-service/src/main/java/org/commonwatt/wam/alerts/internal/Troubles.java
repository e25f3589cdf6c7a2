package org.commonwatt.wam.alerts.internal;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.commonwatt.mechanism.Status;
import org.commonwatt.wam.feeds.internal.PriceWatch;
import org.commonwatt.wam.history.internal.Pulse;
import org.commonwatt.wam.internal.DiskWatch;
import org.commonwatt.wam.nodes.Node;
import org.commonwatt.wam.nodes.Nodes;
import org.commonwatt.wam.registry.MemberSpec;
import org.commonwatt.wam.registry.Registry;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Finds what is wrong with the market now. No summary names a member, since it leaves the market. */
@Component
class Troubles {
    static final String DISK_SUMMARY = "The database's disk is full or nearly so.";

    /** Fewer are not many, unless they are all. */
    private static final int MIN_AGENTS_GONE = 3;

    private final Pulse pulse;
    private final Nodes nodes;
    private final Registry registry;
    private final PriceWatch prices;
    private final DiskWatch disk;
    private final TroubleStore store;

    /** Readings are looked through again only when one of the things that decide them has changed. */
    private List<Object> readingsDecidedBy = List.of();

    private Map<Trouble, String> overdueReadings = Map.of();

    Troubles(Pulse pulse, Nodes nodes, Registry registry, PriceWatch prices, DiskWatch disk, TroubleStore store) {
        this.pulse = pulse;
        this.nodes = nodes;
        this.registry = registry;
        this.prices = prices;
        this.disk = disk;
        this.store = store;
    }

    /** Each trouble with its summary. One that is {@code open} and cannot be judged now still counts. */
    synchronized Map<Trouble, String> at(Instant now, AlertSettings settings, Set<Trouble> open) {
        Map<Trouble, String> found = new LinkedHashMap<>();
        noClearing(now, registry.rules().runningSince(), pulse.clearings(), open.contains(Trouble.NO_CLEARING))
                .ifPresent(summary -> found.put(Trouble.NO_CLEARING, summary));
        for (Node node : nodes.all()) {
            if (node.approved() && !node.aliveAt(now)) {
                found.put(
                        Trouble.nodeGone(node.id()),
                        "Node " + node.id() + ", of " + String.join(", ", node.communities()) + ", was last heard at "
                                + node.lastSeen().truncatedTo(ChronoUnit.SECONDS) + ".");
            }
        }
        addAgents(now, settings, open, found);
        prices.missing(now).forEach(late -> found.put(Trouble.pricesOverdue(late.tariff()), late.summary()));
        found.putAll(readings(now, settings.readingsDays()));
        if (disk.isNearlyFull()) {
            found.put(Trouble.DISK, DISK_SUMMARY);
        }
        return found;
    }

    /** A paused market is meant not to clear, and an outcome from before it was resumed says nothing. */
    static Optional<String> noClearing(
            Instant now, @Nullable Instant runningSince, Pulse.Clearings clearings, boolean open) {
        Pulse.Beat last = clearings.last();
        Pulse.Beat running = clearings.running();
        if (runningSince == null) {
            return Optional.empty();
        }
        if (running != null && running.deadline().isBefore(now)) {
            return Optional.of("Clearing " + running.id() + " is past its deadline.");
        }
        if (running == null
                && clearings.nextDeadline() != null
                && clearings.nextDeadline().isBefore(now)) {
            return Optional.of("A clearing is due, and has not begun.");
        }
        return last != null
                        && last.status() != Status.CLEARED
                        && (open
                                || (last.finishedAt() != null
                                        && !last.finishedAt().isBefore(runningSince)))
                ? Optional.of("Clearing " + last.id() + ", of the interval from " + last.intervalStart()
                        + ", made no trades: " + last.status() + ".")
                : Optional.empty();
    }

    private void addAgents(Instant now, AlertSettings settings, Set<Trouble> open, Map<Trouble, String> found) {
        Map<String, Integer> peaks = store.peaks();
        for (Pulse.Presence community : pulse.communities(now)) {
            int stored = peaks.getOrDefault(community.community(), 0);
            int peak = Math.min(community.members(), Math.max(stored, community.connected()));
            if (peak != stored) {
                store.savePeak(community.community(), peak);
            }
            Trouble trouble = Trouble.agentsGone(community.community());
            int gone = peak - community.connected();
            // Without a node nobody knows where its agents are, and the node has its own alert.
            if (community.nodeAlive() ? areMany(gone, peak, settings) : open.contains(trouble)) {
                found.put(
                        trouble,
                        "Community '" + community.community() + "' has lost " + gone + " of its " + peak + " agents.");
            }
        }
    }

    static boolean areMany(int gone, int peak, AlertSettings settings) {
        return gone > 0
                && gone >= Math.min(MIN_AGENTS_GONE, peak)
                && gone * 100L >= (long) peak * settings.agentsPercent();
    }

    private Map<Trouble, String> readings(Instant now, int days) {
        Instant since = now.truncatedTo(ChronoUnit.HOURS).minus(Duration.ofDays(days));
        List<Object> decidedBy = List.of(since, registry.version(), store.lastUpload());
        if (!decidedBy.equals(readingsDecidedBy)) {
            Map<Trouble, String> found = new LinkedHashMap<>();
            registry.enrolment().members().forEach((community, members) -> {
                int late = store.withoutReadings(
                        community, members.stream().map(MemberSpec::id).toList(), since);
                if (late > 0) {
                    found.put(
                            Trouble.readingsOverdue(community),
                            "Community '" + community + "' has no readings of the last " + days + " days for " + late
                                    + " of its " + members.size() + " members.");
                }
            });
            overdueReadings = found;
            readingsDecidedBy = decidedBy;
        }
        return overdueReadings;
    }
}
