package org.commonwatt.prices.internal;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.commonwatt.market.BadInputException;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.InputFile;
import org.commonwatt.table.TableOptions;
import org.jspecify.annotations.Nullable;

/**
 * The prices of one file or answer, whose format its content shows.
 *
 * @param prices at least one, in order of time, and none overlaps another
 * @param nextPage the address of more prices, which may hold a token
 */
public record PriceFile(
        PriceLayout layout, List<Price> prices, @Nullable String nextPage) {
    private static final int MAX_BYTES = 32 << 20;

    /** Over ten years of quarter-hours. */
    static final int MAX_PRICES = 400_000;

    private static final Instant EARLIEST = Instant.parse("1990-01-01T00:00:00Z");
    private static final Instant LATEST = Instant.parse("2200-01-01T00:00:00Z");
    private static final double MAX_PER_KWH = 1e6;

    /**
     * Throws {@link BadInputException} for any fault, and for a file without prices.
     *
     * @param marketZone stands in where neither the file nor the options give a zone
     */
    public static PriceFile read(
            InputFile file, PriceOptions options, @Nullable Charset encoding, @Nullable ZoneId marketZone) {
        try {
            return readAnswer(file, options, encoding, marketZone);
        } catch (NoPricesException e) {
            throw new BadInputException(file.name(), String.valueOf(e.getMessage()));
        }
    }

    /** As {@link #read}, but throws {@link NoPricesException} if it only lacks prices. */
    public static PriceFile readAnswer(
            InputFile file, PriceOptions options, @Nullable Charset encoding, @Nullable ZoneId marketZone) {
        TableOptions table = new TableOptions(options.decimal(), encoding, options.dateOrder(), marketZone);
        List<InputFile> parts = file.parts(table);
        if (!areDocuments(parts)) {
            return PriceTable.read(file, options, table);
        }
        if (options.stamp() == PriceOptions.PriceStamp.END) {
            throw new BadInputException(file.name(), "says when each price starts, so --stamp end does not apply");
        }
        PriceFile first = readDocument(parts.get(0), options);
        List<Price> prices = new ArrayList<>(first.prices());
        for (InputFile part : parts.subList(1, parts.size())) {
            PriceFile next = readDocument(part, options);
            if (!next.layout().unit().agreesWith(first.layout().unit())
                    || !next.layout().columns().equals(first.layout().columns())) {
                throw new BadInputException(part.name(), "has another format, area or unit than the first file");
            }
            prices.addAll(next.prices());
            if (prices.size() > MAX_PRICES) {
                throw new BadInputException(file.name(), "has more than " + MAX_PRICES + " prices; split it");
            }
        }
        return of(first.layout(), prices, first.nextPage());
    }

    private static PriceFile readDocument(InputFile file, PriceOptions options) {
        return start(file).startsWith("<") ? EntsoeDocument.read(file, options) : JsonPrices.read(file, options);
    }

    /** Whether this is a tariff's own table, which has a buy and a sell price. */
    public static boolean isTariffTable(InputFile file, TableOptions options) {
        return !areDocuments(file.parts(options)) && PriceTable.isTariffTable(file, options);
    }

    private static boolean areDocuments(List<InputFile> parts) {
        return parts.stream().allMatch(part -> start(part).matches("(?s)(<|\\[?\\{).*"));
    }

    /** The first signs, without a byte-order mark, spaces and the zeros of UTF-16. */
    private static String start(InputFile file) {
        byte[] bytes = file.bytes(MAX_BYTES);
        return new String(bytes, 0, Math.min(bytes.length, 4096), StandardCharsets.ISO_8859_1)
                .replaceAll("\\P{Graph}", "");
    }

    /** Sorts the prices, drops exact repeats, and refuses any that overlap. */
    public static PriceFile of(PriceLayout layout, List<Price> unordered, @Nullable String nextPage) {
        if (unordered.isEmpty()) {
            throw new NoPricesException("holds no prices");
        }
        FaultList faults = new FaultList();
        List<Price> prices = new ArrayList<>();
        for (Price price :
                unordered.stream().sorted(Comparator.comparing(Price::start)).toList()) {
            Price last = prices.isEmpty() ? null : prices.get(prices.size() - 1);
            Instant end = Objects.requireNonNullElse(price.end(), LATEST);
            if (price.start().isBefore(EARLIEST) || price.start().isAfter(LATEST) || end.isAfter(LATEST)) {
                faults.add(price.place(), "has a time outside the years 1990 to 2199");
            } else if (!end.isAfter(price.start())) {
                faults.add(price.place(), "ends at " + end + ", which is not after its start");
            } else if (!(Math.abs(price.perKwh()) <= MAX_PER_KWH)) {
                faults.add(price.place(), "has a price beyond 1000000 per kWh");
            } else if (last == null || (last.end() != null && !last.end().isAfter(price.start()))) {
                prices.add(price);
            } else if (!last.equals(new Price(price.start(), price.end(), price.perKwh(), last.place()))) {
                faults.add(price.place(), "its price from " + price.start() + " overlaps that of " + last.place());
            }
        }
        faults.throwIfAny();
        return new PriceFile(layout, List.copyOf(prices), nextPage);
    }

    @Override
    public String toString() {
        return prices.size() + " prices as " + layout;
    }
}
