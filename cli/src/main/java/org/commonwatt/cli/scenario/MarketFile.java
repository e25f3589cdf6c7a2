package org.commonwatt.cli.scenario;

import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import org.commonwatt.market.Fault;
import org.commonwatt.market.Ids;
import org.commonwatt.market.Tariff;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.InputFile;
import org.commonwatt.table.TableOptions;
import org.commonwatt.table.TableWriter;
import org.jspecify.annotations.Nullable;

/** What market.json says. A value with a fault gets a placeholder, so that the other files are still checked. */
record MarketFile(
        String name,
        String currency,
        int intervalMinutes,
        ZoneId timeZone,
        @Nullable String rootBus,
        @Nullable Tariff utility) {
    private static final int MAX_INTERVAL_MINUTES = 366 * 24 * 60;
    private static final List<String> PRICES = List.of("buyPrice", "sellPrice");
    private static final MarketFile UNREAD = new MarketFile("", "", 60, ZoneId.of("UTC"), null, null);

    static MarketFile read(@Nullable InputFile file, TableOptions options, Places places, FaultList faults) {
        JsonObject json = file == null ? null : JsonObject.read(file, options, faults);
        if (json == null) {
            return UNREAD;
        }
        json.expect(List.of("name", "currency", "intervalMinutes"), List.of("rootBus", "timeZone", "utility"));
        places.put("rootBus", json.place("rootBus"));
        places.put("utility", json.place("utility"));
        return new MarketFile(
                label(json, "name"),
                label(json, "currency"),
                minutes(json),
                zone(json),
                json.id("rootBus"),
                utility(json));
    }

    private static String label(JsonObject json, String key) {
        String text = json.text(key);
        if (text == null) {
            return "";
        }
        List<Fault> faults = new ArrayList<>();
        Ids.check(text, key, faults);
        faults.forEach(fault -> json.fault(key, fault.cause()));
        return text;
    }

    private static int minutes(JsonObject json) {
        Double minutes = json.number("intervalMinutes");
        if (minutes == null) {
            return UNREAD.intervalMinutes;
        }
        if (minutes < 1 || minutes > MAX_INTERVAL_MINUTES || minutes % 1 != 0) {
            json.fault(
                    "intervalMinutes",
                    "must be a whole number from 1 to " + MAX_INTERVAL_MINUTES + ", not "
                            + TableWriter.number(minutes));
        }
        return minutes.intValue();
    }

    private static ZoneId zone(JsonObject json) {
        String name = json.text("timeZone");
        try {
            return name == null ? UNREAD.timeZone : ZoneId.of(name);
        } catch (DateTimeException e) {
            json.fault("timeZone", FaultList.quote(String.valueOf(name)) + " is not a time zone such as Europe/Vienna");
            return UNREAD.timeZone;
        }
    }

    private static @Nullable Tariff utility(JsonObject json) {
        JsonObject utility = json.object("utility");
        if (utility == null) {
            // Ignoring prices that stand elsewhere would clear a market without a utility.
            json.keysHolding(PRICES)
                    .forEach(key -> json.fault(
                            key,
                            "the utility's prices belong in \"utility\": {\"buyPrice\": ..., \"sellPrice\": ...}"));
            return null;
        }
        utility.expect(PRICES, List.of());
        Double buyPrice = utility.number("buyPrice");
        Double sellPrice = utility.number("sellPrice");
        return buyPrice == null || sellPrice == null ? null : new Tariff(buyPrice, sellPrice);
    }
}
