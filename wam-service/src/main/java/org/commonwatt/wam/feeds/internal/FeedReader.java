package org.commonwatt.wam.feeds.internal;

import java.time.Duration;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.commonwatt.market.BadInputException;
import org.commonwatt.prices.internal.NoPricesException;
import org.commonwatt.prices.internal.Price;
import org.commonwatt.prices.internal.PriceFile;
import org.commonwatt.prices.internal.PriceOptions;
import org.commonwatt.table.InputFile;
import org.commonwatt.wam.internal.CallFailedException;
import org.commonwatt.wam.internal.OutsideCalls;
import org.commonwatt.wam.internal.SecretAddress;

/** Fetches every page of a feed's prices, or none. */
final class FeedReader {
    static final int MAX_PAGES = 30;
    static final int MAX_PAGE_BYTES = 4 << 20;

    /** As many as one change to a tariff can have. */
    private static final int MAX_PRICES = 50_000;

    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private final OutsideCalls calls;

    FeedReader(OutsideCalls calls) {
        this.calls = calls;
    }

    /** Empty if nothing is published yet. Throws {@link CallFailedException} or {@link BadInputException}. */
    Optional<PriceFile> read(
            FeedAddress address, PriceOptions options, String currency, ZonedDateTime from, ZonedDateTime to) {
        SecretAddress page = address.during(from, to);
        List<Price> prices = new ArrayList<>();
        PriceFile last = null;
        for (int number = 1; page != null; number++) {
            if (number > MAX_PAGES) {
                throw new CallFailedException("its answer has more than " + MAX_PAGES + " pages");
            }
            String name = number == 1 ? "its answer" : "page " + number + " of its answer";
            Optional<PriceFile> found = page(page, name, options, from);
            if (found.isEmpty()) {
                break;
            }
            last = found.get();
            last.layout().unit().requireCurrency(currency, name);
            // Pages that go back in time would otherwise lead through years.
            boolean farEnough = last.prices().get(0).start().isBefore(from.toInstant())
                    && !prices.isEmpty()
                    && last.prices().get(0).start().isBefore(prices.get(0).start());
            prices.addAll(last.prices());
            if (prices.size() > MAX_PRICES) {
                throw new CallFailedException("its answer has more than " + MAX_PRICES + " prices");
            }
            page = last.nextPage() == null || farEnough ? null : page.resolve(last.nextPage(), "its next page");
        }
        return Optional.ofNullable(last).map(file -> PriceFile.of(file.layout(), prices, null));
    }

    private Optional<PriceFile> page(SecretAddress page, String name, PriceOptions options, ZonedDateTime from) {
        OutsideCalls.Answer answer = calls.send(page.request(), MAX_PAGE_BYTES, PATIENCE);
        // ENTSO-E may give this status to its word that there are no prices yet.
        if (answer.status() != 400) {
            answer.requireSuccess();
        }
        if (!answer.isWhole()) {
            throw new CallFailedException(name + " is larger than " + (MAX_PAGE_BYTES >> 20) + " MiB");
        }
        try {
            PriceFile file = PriceFile.readAnswer(InputFile.of(name, answer.body()), options, null, from.getZone());
            answer.requireSuccess();
            return Optional.of(file);
        } catch (NoPricesException e) {
            return Optional.empty();
        } catch (BadInputException e) {
            answer.requireSuccess();
            throw e;
        }
    }
}
