package org.commonwatt.cli.scenario;

import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.commonwatt.cli.scenario.internal.ScenarioPrices;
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
        @Nullable Tariff utility,
        ScenarioPrices prices) {
    private static final int MAX_INTERVAL_MINUTES = 366 * 24 * 60;

    private static final MarketFile UNREAD =
            new MarketFile("", "", 60, ZoneId.of("UTC"), null, null, ScenarioPrices.NONE);

    static MarketFile read(@Nullable InputFile file, TableOptions options, Places places, FaultList faults) {
        JsonObject json = file == null ? null : JsonObject.read(file, options, faults);
        if (json == null) {
            return UNREAD;
        }
        json.expect(
                List.of("name", "currency", "intervalMinutes"),
                Stream.concat(
                                Stream.of("rootBus", "timeZone", "utility", ConnectionReader.RULES_KEY),
                                PriceKeys.KEYS.stream())
                        .toList());
        places.put("rootBus", json.place("rootBus"));
        places.put("utility", json.place("utility"));
        String name = label(json, "name");
        String currency = label(json, "currency");
        int minutes = minutes(json);
        ZoneId zone = zone(json);
        MarketFile read = new MarketFile(
                name, currency, minutes, zone, json.id("rootBus"), utility(json), PriceKeys.read(json, zone, faults));
        if (read.utility != null && read.prices.deviationPrices() != null) {
            json.fault(
                    "deviation", "is for a market without a utility; here a deviation costs the member's own tariff");
        }
        return read;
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
            json.keysHolding(PriceKeys.PRICES).stream()
                    .filter(key -> !PriceKeys.KEYS.contains(key))
                    .forEach(key -> json.fault(
                            key,
                            "the utility's prices belong in \"utility\": {\"buyPrice\": ..., \"sellPrice\": ...}"));
            return null;
        }
        return PriceKeys.prices(utility);
    }
}
