package org.commonwatt.agent.home;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.commonwatt.agent.Bidder;
import org.commonwatt.agent.CheckedOutcome;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.audit.SignedOutcome;
import org.commonwatt.market.Interval;
import org.commonwatt.wire.AgentMessages;
import org.commonwatt.wire.Json;
import org.jspecify.annotations.Nullable;

/** Bids from a home's files. A clearing's models are fixed at its first quote, and serve for its dispatch too. */
final class HomeBidder implements Bidder {
    private final HomeFiles files;
    private final @Nullable StateFolder state;
    private final Consumer<Report> home;
    private final Consumer<String> log;
    private Progress progress;
    private long quotedClearing = Long.MIN_VALUE;
    private Map<String, Prosumer> quotedModels = Map.of();
    private boolean inClearing;

    /** A {@code marketKey} replaces the one that was pinned. */
    HomeBidder(
            HomeFiles files,
            @Nullable StateFolder state,
            @Nullable String marketKey,
            Consumer<Report> home,
            Consumer<String> log) {
        this.files = files;
        this.state = state;
        this.home = home;
        this.log = log;
        Progress kept = state == null ? Progress.NONE : state.load();
        progress = marketKey == null
                ? kept
                : new Progress(kept.seenClearing(), marketKey, kept.receiptBytes(), kept.lastInterval(), kept.open());
    }

    Progress progress() {
        return progress;
    }

    @Override
    public List<String> prosumers() {
        if (!inClearing) {
            files.refresh();
        }
        return Stream.concat(
                        files.households().stream().map(Household::id),
                        progress.open().values().stream().flatMap(List::stream).map(Prosumer::id))
                .distinct()
                .toList();
    }

    @Override
    public double[] bid(String prosumer, AgentMessages.QuoteNotice quote) {
        if (quote.clearing() != quotedClearing) {
            if (!progress.open().containsKey(quote.clearing())) {
                files.refresh();
                keep(progress.bidding(quote.clearing(), modelsFor(quote.interval())));
            }
            quotedClearing = quote.clearing();
            quotedModels = byId(progress.open().getOrDefault(quotedClearing, List.of()));
            inClearing = true;
        }
        Prosumer model = quotedModels.get(prosumer);
        if (model == null) {
            throw new IllegalStateException(
                    "it stays out, since neither its forecast nor its private file gives its demand and generation from "
                            + quote.interval().start());
        }
        double[] sharedKw = new double[quote.prices().length];
        model.bid(quote.prices(), quote.elasticity(), quote.utility(), sharedKw);
        return sharedKw;
    }

    @Override
    public void take(CheckedOutcome checked) {
        SignedOutcome outcome = checked.notice().outcome();
        List<Prosumer> bidFrom = progress.open().get(outcome.clearing());
        Map<String, Prosumer> models = byId(bidFrom == null ? modelsFor(outcome.interval()) : bidFrom);
        long receiptBytes = keepReceipts(checked);
        Stream.concat(files.households().stream().map(Household::id), models.keySet().stream())
                .distinct()
                .forEach(id -> home.accept(Report.of(checked, id, models.get(id))));
        inClearing &= outcome.clearing() < quotedClearing;
        // A forged outcome must neither pin its key nor hide the real one from the next run.
        if ((progress.marketKey() == null || progress.marketKey().equals(outcome.publicKey())) && outcome.verifies()) {
            keep(progress.told(outcome, receiptBytes));
        }
    }

    private List<Prosumer> modelsFor(Interval interval) {
        return files.households().stream()
                .flatMap(household -> household.during(interval).stream())
                .toList();
    }

    private static Map<String, Prosumer> byId(List<Prosumer> models) {
        return models.stream().collect(Collectors.toMap(Prosumer::id, model -> model));
    }

    private long keepReceipts(CheckedOutcome checked) {
        try {
            return state == null ? 0 : state.append(checked.receipts().values(), progress.receiptBytes());
        } catch (IOException e) {
            log.accept("These receipts could not be stored (" + e.getMessage() + "): "
                    + Json.write(checked.receipts().values()));
            return progress.receiptBytes();
        }
    }

    /** A full disk is no reason to stop trading. */
    private void keep(Progress next) {
        progress = next;
        try {
            if (state != null) {
                state.save(next);
            }
        } catch (IOException e) {
            log.accept("The state could not be stored, so a restart may repeat outcomes: " + e.getMessage());
        }
    }
}
