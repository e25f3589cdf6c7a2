package org.commonwatt.cli.result;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.commonwatt.cli.scenario.Profiles;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.mechanism.Algorithm;
import org.commonwatt.mechanism.Outcome;
import org.commonwatt.mechanism.Status;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;

/** The totals of many intervals. Each interval's own result goes to disk as it comes, and is not kept. */
public final class PeriodResult {
    private static final int MAX_LISTED = 10;

    /** Clears the intervals. */
    @FunctionalInterface
    public interface Source {
        /** Hands each interval's start and result to {@code sink}, and returns the audit export, if there is one. */
        @Nullable
        Path clearAll(BiConsumer<Instant, Result> sink);
    }

    private final Scenario base;
    private final Algorithm algorithm;
    private final MemberSavings members = new MemberSavings();
    private final PhysicalOverloads physical = new PhysicalOverloads();
    private final List<String> failures = new ArrayList<>();
    private Status status = Status.CLEARED;
    private String first = "";
    private String last = "";
    private long intervals;
    private long cleared;
    private long congested;
    private long withExclusions;
    private long rounds;
    private long exchanges;
    private double seconds;
    private double balancePriceSum;
    private double cost;
    private Saving saving = new Saving(null, 0, 0);

    private PeriodResult(Scenario base, Algorithm algorithm) {
        this.base = base;
        this.algorithm = algorithm;
    }

    /** Runs {@code source}, and writes the result if there is a {@code folder}. */
    public static PeriodResult of(Scenario base, Algorithm algorithm, @Nullable ResultFolder folder, Source source) {
        PeriodResult period = new PeriodResult(base, algorithm);
        if (folder == null) {
            source.clearAll(period::add);
        } else {
            folder.replace(draft -> period.write(draft, source));
        }
        return period;
    }

    public boolean allCleared() {
        return cleared == intervals;
    }

    private void add(Instant start, Result result) {
        Outcome outcome = result.outcome();
        last = Profiles.text(start, base.timeZone());
        first = intervals == 0 ? last : first;
        intervals++;
        rounds += outcome.rounds();
        exchanges += outcome.exchanges();
        seconds += result.clearingSeconds();
        withExclusions += outcome.exclusions().isEmpty() ? 0 : 1;
        if (result.cleared()) {
            cleared++;
            congested += Arrays.stream(outcome.prices().congestionPrices()).anyMatch(price -> price != 0) ? 1 : 0;
            balancePriceSum += outcome.prices().balancePrice();
            cost += result.totalCost();
            saving = saving.plus(Saving.of(result));
            members.add(result);
            physical.add(result);
        } else if (failures.size() < MAX_LISTED) {
            status = failures.isEmpty() ? outcome.status() : status;
            failures.add(last + " " + outcome.status() + ": " + outcome.reason());
        }
    }

    private void write(Path draft, Source source) throws IOException {
        Path list = draft.resolve("intervals.jsonl");
        try (ResultTables tables = new ResultTables(draft, true);
                BufferedWriter entries = Files.newBufferedWriter(list)) {
            Path audit = source.clearAll((start, result) -> {
                add(start, result);
                try {
                    tables.add(last, result);
                    entries.write(ResultFiles.intervalEntry(last, result) + "\n");
                } catch (IOException e) {
                    throw new UncheckedIOException("Cannot write to " + draft + ": " + e.getMessage(), e);
                }
            });
            if (audit != null) {
                Files.move(audit, draft.resolve(ResultFiles.AUDIT));
            }
        }
        members.write(draft);
        try (JsonGenerator json = ResultFiles.indented(Files.newBufferedWriter(draft.resolve(ResultFiles.SUMMARY)));
                Stream<String> entries = Files.lines(list)) {
            json.writeStartObject();
            totals(json);
            json.writeArrayPropertyStart("intervals");
            entries.forEach(entry -> json.writeRawValue("\n    " + entry));
            json.writeEndArray();
            json.writeEndObject();
            json.writeRaw('\n');
        }
    }

    private void totals(JsonGenerator json) {
        json.writeStringProperty("status", status.toString());
        json.writeStringProperty("algorithm", algorithm.toString());
        json.writeNumberProperty("rounds", rounds);
        json.writeNumberProperty("exchanges", exchanges);
        if (allCleared()) {
            json.writeNumberProperty("balancePrice", balancePriceSum / cleared);
            json.writeNumberProperty("totalCost", cost);
        } else {
            // A sum over some intervals must not be mistaken for the total.
            json.writeNullProperty("balancePrice");
            json.writeNullProperty("totalCost");
            json.writeStringProperty("reason", failures.get(0));
        }
        json.writeNumberProperty("clearingSeconds", seconds);
        json.writeNumberProperty("intervalCount", intervals);
        json.writeNumberProperty("clearedCount", cleared);
        json.writeNumberProperty("clearedCost", cost);
    }

    /** A short summary for the terminal. Ends with a line break. */
    public String text() {
        List<String> lines = new ArrayList<>();
        lines.add(String.format(
                Locale.ROOT,
                "%s: %,d of %,d intervals cleared, in %,d exchanges (%.2f s)",
                base.name(),
                cleared,
                intervals,
                exchanges,
                seconds));
        lines.add(OutcomeText.line("Market", OutcomeText.size(base)));
        lines.add(OutcomeText.line(
                "Intervals", base.intervalMinutes() + " minutes each, starting " + first + " to " + last));
        failures.forEach(failure -> lines.add(OutcomeText.line("Not cleared", failure)));
        if (intervals - cleared > failures.size()) {
            lines.add(OutcomeText.line("", "and " + (intervals - cleared - failures.size()) + " more"));
        }
        if (withExclusions > 0) {
            lines.add(OutcomeText.line("Left out", "someone, in " + withExclusions + " of the intervals"));
        }
        if (cleared > 0) {
            if (!allCleared()) {
                lines.add(OutcomeText.line("", "What follows covers only the intervals that cleared."));
            }
            lines.add(OutcomeText.line("Congested", "in " + congested + " of the intervals"));
            lines.addAll(physical.lines());
            lines.addAll(OutcomeText.money(cost, saving, base.currency()));
            lines.addAll(members.lines());
        }
        return String.join(System.lineSeparator(), lines) + System.lineSeparator();
    }
}
