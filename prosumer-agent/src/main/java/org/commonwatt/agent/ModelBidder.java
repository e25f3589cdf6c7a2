package org.commonwatt.agent;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.commonwatt.agent.model.Dispatch;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Terms;
import org.commonwatt.wire.AgentMessages;

/** Bids the best responses of fixed {@link Prosumer} models, and reports how each of them then runs. */
public final class ModelBidder implements Bidder {
    private final Map<String, Prosumer> models = new LinkedHashMap<>();
    private final List<String> ids;
    private final BiConsumer<CheckedOutcome, Map<String, Dispatch>> listener;

    /** For each outcome the listener gets every prosumer's dispatch, in their order. One with no award shares nothing. */
    public ModelBidder(List<Prosumer> prosumers, BiConsumer<CheckedOutcome, Map<String, Dispatch>> listener) {
        for (Prosumer prosumer : prosumers) {
            if (models.put(prosumer.id(), prosumer) != null) {
                throw new BadInputException("prosumer " + prosumer.id(), "is listed twice");
            }
        }
        this.ids = List.copyOf(models.keySet());
        this.listener = listener;
    }

    @Override
    public List<String> prosumers() {
        return ids;
    }

    @Override
    public double[] bid(String prosumer, AgentMessages.QuoteNotice quote) {
        double[] sharedKw = new double[quote.prices().length];
        Prosumer model = requireNonNull(models.get(prosumer));
        Terms terms = quote.termsOf(prosumer);
        if (terms == null) {
            model.bid(quote.prices(), quote.elasticity(), quote.utility(), sharedKw);
        } else {
            Arrays.setAll(sharedKw, k -> model.shareKwOn(terms, quote.prices()[k], quote.elasticity()));
        }
        return sharedKw;
    }

    @Override
    public boolean readsTerms() {
        return true;
    }

    @Override
    public void take(CheckedOutcome outcome) {
        Map<String, Dispatch> dispatches = new LinkedHashMap<>();
        models.forEach((id, model) -> {
            Terms terms = outcome.notice().termsOf(id);
            double sharedKw = outcome.sharedKw(id);
            dispatches.put(
                    id,
                    terms == null
                            ? model.dispatch(sharedKw, outcome.notice().utility())
                            : model.dispatchOn(terms, sharedKw));
        });
        listener.accept(outcome, dispatches);
    }
}
