package org.commonwatt.cli.bench;

import static org.commonwatt.cli.bench.WrongAnswerException.requireClose;
import static org.commonwatt.cli.bench.WrongAnswerException.requireEqual;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.commonwatt.cli.admin.WamApi;
import org.commonwatt.cli.stack.EmbeddedPostgres;
import tools.jackson.databind.JsonNode;

/**
 * How long a WAM with a small heap takes to import a month of meter readings, and to bill it under {@code metered}.
 *
 * @param scaled whether to go on with ten times the members
 */
record SettlementPart(int members, boolean scaled) implements Part {
    static final int DEFAULT_MEMBERS = 500;

    private static final String HEAP = "-Xmx512m";
    private static final int SCALE = 10;
    private static final Duration POLL = Duration.ofMillis(250);
    private static final Duration MAX_STANDSTILL = Duration.ofMinutes(5);

    private record Times(double importSeconds, double allSeconds) {}

    @Override
    public String name() {
        return scaled ? "settlement-scale" : "settlement";
    }

    @Override
    public String title() {
        return "31 days of quarter hours for " + Figure.number(members) + " members"
                + (scaled ? ", and ten times as many," : "") + " imported over HTTP and settled under metered, with "
                + HEAP;
    }

    @Override
    public List<Figure> run(BenchContext bench) throws IOException {
        Times times = measure(bench, MeterMonth.of(members));
        Figure all = Figure.of("Imported and settled", times.allSeconds(), "s");
        List<Figure> figures = new ArrayList<>(List.of(
                Figure.of("Imported", times.importSeconds(), "s"),
                members <= DEFAULT_MEMBERS ? all.against(Target.atMost(60)) : all));
        if (scaled) {
            Times large = measure(bench, MeterMonth.of(SCALE * members));
            figures.add(Figure.of("Imported, ten times the members", large.importSeconds(), "s"));
            figures.add(Figure.of("Imported and settled, ten times the members", large.allSeconds(), "s"));
            figures.add(Figure.of("Growth in time", large.allSeconds() / times.allSeconds(), "times")
                    .against(Target.atMost(12)));
        }
        return figures;
    }

    private static Times measure(BenchContext bench, MeterMonth month) throws IOException {
        Path data = Files.createTempDirectory(bench.folder(), "market");
        bench.progress().accept("Starting PostgreSQL and the WAM");
        EmbeddedPostgres postgres = bench.supervisor().startPostgres(data.resolve("postgres"));
        WamProcess process = WamProcess.start(bench, postgres, data, List.of(HEAP, "-XX:+ExitOnOutOfMemoryError"));
        WamApi wam = process.api();
        month.enrol(wam);
        wam.send("PUT", "/market/settlement", Map.of("basis", "metered"));

        bench.progress().accept("Importing the readings of " + Figure.number(month.members()) + " members");
        long startNanos = System.nanoTime();
        for (int c = 0; c < month.communities(); c++) {
            int added =
                    MeterMonth.upload(wam, c, month.file(c)).at("/saved/added").asInt();
            requireEqual("the count of readings added", added, month.membersOf(c).length * month.intervals());
        }
        long importedNanos = System.nanoTime();
        bench.progress().accept("Settling them");
        String period = "?from=" + MeterMonth.FIRST + "&to=" + month.end();
        wam.send("POST", "/settlements", Map.of("from", MeterMonth.FIRST, "to", month.end(), "waitSeconds", 0));
        JsonNode report = awaitDone(wam, period);
        Times times = new Times((importedNanos - startNanos) / 1e9, (System.nanoTime() - startNanos) / 1e9);

        bench.progress().accept("Checking the ledger and every statement");
        requireEqual(
                "the count of settled intervals", report.get("settledIntervals").asInt(), month.intervals());
        check(wam, month, period);
        process.child().stop();
        postgres.close();
        return times;
    }

    private static JsonNode awaitDone(WamApi wam, String period) {
        int settled = 0;
        long movedNanos = System.nanoTime();
        while (System.nanoTime() - movedNanos < MAX_STANDSTILL.toNanos()) {
            JsonNode report = wam.get("/settlements" + period);
            if (report.get("done").asBoolean()) {
                return report;
            }
            if (report.get("settledIntervals").asInt() > settled) {
                settled = report.get("settledIntervals").asInt();
                movedNanos = System.nanoTime();
            }
            LockSupport.parkNanos(POLL.toNanos());
        }
        throw new WrongAnswerException("the settlement stands still after " + settled + " intervals");
    }

    private static void check(WamApi wam, MeterMonth month, String period) {
        JsonNode ledger = wam.get("/ledger" + period);
        requireEqual(
                "the sign of the ledger's total",
                ledger.get("total").decimalValue().signum(),
                0);
        requireEqual(
                "whether the ledger is provisional", ledger.get("provisional").asBoolean(), false);
        double saving = 0;
        for (int c = 0; c < month.communities(); c++) {
            JsonNode statement = wam.get("/communities/" + MeterMonth.communityId(c) + "/statement" + period);
            requireEqual(
                    "whether a statement is provisional",
                    statement.get("provisional").asBoolean(),
                    false);
            Map<String, JsonNode> lines = new HashMap<>();
            statement.get("lines").forEach(line -> lines.put(line.get("label").asString(), line));
            for (int member : month.membersOf(c)) {
                String id = MeterMonth.memberId(member);
                JsonNode line = lines.get(id);
                if (line == null
                        || !line.hasNonNull("saving")
                        || line.get("saving").asDouble() < 0) {
                    throw new WrongAnswerException(id + " has no saving, or is worse off: " + line);
                }
                requireClose(
                        "the metered energy of " + id,
                        line.path("meteredKwh").asDouble(Double.NaN),
                        month.netKwh(member),
                        1e-6);
                saving += line.get("saving").asDouble();
            }
        }
        requireEqual("whether the members save anything", saving > 0, true);
    }
}
