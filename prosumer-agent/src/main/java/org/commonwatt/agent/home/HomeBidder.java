package org.commonwatt.agent.home;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.commonwatt.agent.Bidder;
import org.commonwatt.agent.CheckedOutcome;
import org.commonwatt.audit.SignedOutcome;
import org.commonwatt.market.Terms;
import org.commonwatt.wire.AgentMessages;
import org.commonwatt.wire.Json;
import org.jspecify.annotations.Nullable;

/** Bids from a home's files. A clearing's models are fixed at its first quote, and serve for its dispatch too. */
final class HomeBidder implements Bidder {
    private final HomeFiles files;
    private final @Nullable StateFolder state;
    private final Consumer<OutcomeReport> home;
    private final Consumer<String> log;
    private AgentState progress;
    private long quotedClearing = Long.MIN_VALUE;
    private Map<String, Plant> quotedModels = Map.of();
    private final Set<String> modelled = new HashSet<>();
    private boolean inClearing;
    private boolean trustsLatestOutcome = true;

    /** A {@code marketKey} replaces the one that was pinned. */
    HomeBidder(
            HomeFiles files,
            @Nullable StateFolder state,
            @Nullable String marketKey,
            Consumer<OutcomeReport> home,
            Consumer<String> log) {
        this.files = files;
        this.state = state;
        this.home = home;
        this.log = log;
        AgentState kept = state == null ? AgentState.NONE : state.load();
        progress = marketKey == null ? kept : kept.pinned(marketKey);
    }

    AgentState progress() {
        return progress;
    }

    /** False if the latest outcome was not signed with the pinned key. */
    boolean trustsLatestOutcome() {
        return trustsLatestOutcome;
    }

    @Override
    public List<String> prosumers() {
        if (!inClearing) {
            files.refresh();
        }
        return Stream.concat(
                        files.households().stream().map(Household::id),
                        progress.open().values().stream().flatMap(List::stream).map(Plant::id))
                .distinct()
                .toList();
    }

    @Override
    public double[] bid(String prosumer, AgentMessages.QuoteNotice quote) {
        if (quote.clearing() != quotedClearing) {
            if (!progress.open().containsKey(quote.clearing())) {
                files.refresh();
                keep(progress.bidding(quote.clearing(), modelsFor(quote)));
            }
            quotedClearing = quote.clearing();
            quotedModels = byId(progress.open().getOrDefault(quotedClearing, List.of()));
            modelled.clear();
            inClearing = true;
        }
        if (!quotedModels.containsKey(prosumer) && quote.terms() != null && modelled.add(prosumer)) {
            // A gateway's first quote may have the terms of only some of its homes. The others' models follow here.
            List<Plant> models = new ArrayList<>(progress.open().getOrDefault(quotedClearing, List.of()));
            modelsFor(quote).stream()
                    .filter(plant -> !quotedModels.containsKey(plant.id()))
                    .forEach(models::add);
            modelled.addAll(quote.prosumers());
            keep(progress.bidding(quotedClearing, models));
            quotedModels = byId(models);
        }
        Plant model = quotedModels.get(prosumer);
        if (model == null) {
            throw new IllegalStateException(
                    "it stays out, since neither its forecast nor its private file gives its demand and generation from "
                            + quote.interval().start());
        }
        Terms terms = quote.termsOf(prosumer);
        return terms == null
                ? model.bid(quote.prices(), quote.elasticity(), quote.utility())
                : model.bidOn(terms, quote.prices(), quote.elasticity());
    }

    @Override
    public boolean readsTerms() {
        return true;
    }

    @Override
    public void take(CheckedOutcome checked) {
        SignedOutcome outcome = checked.notice().outcome();
        Map<String, Plant> bids = byId(progress.open().getOrDefault(outcome.clearing(), List.of()));
        long receiptBytes = keepReceipts(checked);
        Map<String, Household> homes = new LinkedHashMap<>();
        files.households().forEach(household -> homes.put(household.id(), household));
        bids.keySet().forEach(id -> homes.putIfAbsent(id, Household.unknown(id)));
        Map<String, BatteryAccount> charges = new HashMap<>(progress.charges());
        homes.forEach((id, household) -> {
            Delivery delivery = Delivery.of(checked, household, bids.get(id), charges.get(id));
            if (delivery.charge() != null) {
                charges.put(id, delivery.charge());
            }
            home.accept(OutcomeReport.of(checked, id, delivery));
        });
        inClearing &= outcome.clearing() < quotedClearing;
        // A forged outcome must neither pin its key nor hide the real one from the next run.
        trustsLatestOutcome =
                (progress.marketKey() == null || progress.marketKey().equals(outcome.publicKey()))
                        && outcome.verifies();
        if (trustsLatestOutcome) {
            keep(progress.told(checked.notice(), receiptBytes, charges));
        }
    }

    private List<Plant> modelsFor(AgentMessages.QuoteNotice quote) {
        return files.households().stream()
                .filter(household -> quote.terms() == null || quote.termsOf(household.id()) != null)
                .flatMap(household ->
                        household.plant(quote.interval()).map(plant -> withBattery(plant, household, quote)).stream())
                .toList();
    }

    private Plant withBattery(Plant plant, Household household, AgentMessages.QuoteNotice quote) {
        Battery battery = household.spec().battery();
        if (battery == null) {
            return plant;
        }
        BatterySimulator run = new BatterySimulator(household, battery, quote.tariffOf(household.id()));
        BatteryInterval storage = run.storage(
                quote.interval(),
                plant,
                run.before(quote.interval(), progress.charges().get(household.id())));
        // An earlier bid whose outcome is not known may have sold the same energy.
        boolean unsure = progress.open().keySet().stream().anyMatch(clearing -> clearing < quote.clearing());
        return plant.with(unsure && storage.fixedKw() == null ? storage.fixedAt(0) : storage);
    }

    private static Map<String, Plant> byId(List<Plant> models) {
        return models.stream().collect(Collectors.toMap(Plant::id, model -> model));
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
    private void keep(AgentState next) {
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
