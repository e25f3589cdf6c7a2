package org.commonwatt.cli.bench;

import static org.commonwatt.cli.bench.WrongAnswerException.requireClose;
import static org.commonwatt.cli.bench.WrongAnswerException.requireEqual;

import java.util.List;
import java.util.stream.IntStream;
import org.commonwatt.cli.admin.WamApi;
import tools.jackson.databind.JsonNode;

/** Checks lists and series against the real clearings' details, which the WAM reads from its audit log. */
final class HistoryAnswers {
    private static final double TOLERANCE = 1e-8;

    private final List<JsonNode> details;

    HistoryAnswers(WamApi wam) {
        details = IntStream.rangeClosed(1, HistorySeed.CLEARINGS)
                .mapToObj(id -> wam.get("/clearings/" + id))
                .toList();
    }

    /** The page holds {@code size} intervals, counting down from number {@code newest} of the year. */
    void checkPage(JsonNode page, int newest, int size) {
        requireEqual("a page's size", page.path("items").size(), size);
        for (int k = 0; k < size; k++) {
            JsonNode item = page.path("items").path(k);
            checkStart(item.path("intervalStart"), newest - k);
            requireClose(
                    "a balance price",
                    item.path("balancePrice").asDouble(Double.NaN),
                    real(newest - k, "/balancePrice"),
                    TOLERANCE);
        }
    }

    /** Each point's {@code field} is the mean of what lies at {@code pointer} in its intervals' details. */
    void checkSeries(JsonNode page, int first, int points, int intervalsEach, String field, String pointer) {
        requireEqual("a series' length", page.path("items").size(), points);
        for (int k = 0; k < points; k++) {
            JsonNode point = page.path("items").path(k);
            int from = first + k * intervalsEach;
            checkStart(point.path("start"), from);
            requireEqual("a point's count of intervals", point.path("intervals").asInt(0), intervalsEach);
            double mean = IntStream.range(from, from + intervalsEach)
                    .mapToDouble(interval -> real(interval, pointer))
                    .average()
                    .orElseThrow();
            requireClose(field, point.path(field).asDouble(Double.NaN), mean, TOLERANCE);
        }
    }

    /** Where the details list the item whose {@code field} is {@code value}. */
    String pointerTo(String list, String field, String value) {
        JsonNode items = details.get(0).path(list);
        return "/" + list + "/"
                + IntStream.range(0, items.size())
                        .filter(k -> items.path(k).path(field).asString().equals(value))
                        .findFirst()
                        .orElseThrow(() -> new WrongAnswerException("a clearing's " + list + " lack " + value));
    }

    private static void checkStart(JsonNode start, int interval) {
        requireEqual("a start", start.asString(), HistorySeed.startOf(interval).toString());
    }

    private double real(int interval, String pointer) {
        return details.get(interval % details.size()).at(pointer).asDouble(Double.NaN);
    }
}
