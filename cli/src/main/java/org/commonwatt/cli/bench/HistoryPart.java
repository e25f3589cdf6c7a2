package org.commonwatt.cli.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.commonwatt.cli.admin.WamApi;
import org.commonwatt.cli.stack.EmbeddedPostgres;
import tools.jackson.databind.JsonNode;

/** How quickly the history routes answer once a market has run for a year. */
final class HistoryPart implements Part {
    private static final int WARM_UPS = 30;
    private static final int RUNS = 100;
    private static final int PAGE = 50;
    private static final int MAX_PAGE_SIZE = 1000;
    private static final int MONTH_FIRST = 181 * 96;
    private static final int MONTH_INTERVALS = 31 * 96;
    private static final String MONTH =
            "from=" + HistorySeed.startOf(MONTH_FIRST) + "&to=" + HistorySeed.startOf(MONTH_FIRST + MONTH_INTERVALS);

    private record Query(String measure, String path, Consumer<JsonNode> check) {}

    private record Step(String per, int intervals) {}

    @Override
    public String name() {
        return "history";
    }

    @Override
    public String title() {
        return String.format(
                Locale.ROOT,
                "%,d clearings (%d real, the rest copies of their rows), %d communities of %d homes, over HTTP, warm",
                HistoryYear.CLEARINGS,
                HistorySeed.CLEARINGS,
                HistorySeed.COMMUNITIES,
                HistorySeed.HOMES_EACH);
    }

    @Override
    public List<Figure> run(BenchContext bench) throws IOException {
        bench.progress().accept("Clearing " + HistorySeed.CLEARINGS + " intervals over HTTP");
        Path data = HistorySeed.clear(bench.folder());
        bench.progress().accept("Copying them over a year");
        EmbeddedPostgres postgres = bench.supervisor().startPostgres(data.resolve("postgres"));
        long startNanos = System.nanoTime();
        long bytes = HistoryYear.fill(postgres);
        double fillSeconds = (System.nanoTime() - startNanos) / 1e9;
        bench.progress().accept("Filled in " + Figure.number(fillSeconds) + " s; starting the WAM");
        WamApi wam = WamProcess.start(bench, postgres, data, List.of()).api();
        HistoryAnswers answers = new HistoryAnswers(wam);
        List<Query> queries = new ArrayList<>(pages(answers, lastCursor(wam, answers)));
        queries.addAll(series(answers));
        List<Figure> figures = new ArrayList<>();
        for (Query query : queries) {
            bench.progress().accept(query.measure());
            Samples millis = Samples.millis(WARM_UPS, RUNS, () -> wam.get(query.path()), query.check());
            figures.add(Figure.p95(query.measure(), millis, "ms").against(Target.atMost(100)));
        }
        figures.add(Figure.of("Size of the filled tables", bytes / 1e6, "MB"));
        figures.add(Figure.of("Time to fill them", fillSeconds, "s"));
        return figures;
    }

    /** Cursors are opaque, so this pages through the whole year. */
    private static String lastCursor(WamApi wam, HistoryAnswers answers) {
        String cursor = "";
        int left = HistoryYear.CLEARINGS;
        while (left > PAGE) {
            int size = Math.min(MAX_PAGE_SIZE, left - PAGE);
            JsonNode page = wam.get("/clearings?limit=" + size + cursor);
            answers.checkPage(page, left - 1, size);
            cursor = "&cursor=" + WamApi.encode(page.path("next").asString());
            left -= size;
        }
        return cursor;
    }

    private static List<Query> pages(HistoryAnswers answers, String lastCursor) {
        String list = "/clearings?limit=" + PAGE;
        return List.of(
                new Query(
                        "First page of history",
                        list,
                        page -> answers.checkPage(page, HistoryYear.CLEARINGS - 1, PAGE)),
                new Query("Last page of history", list + lastCursor, page -> {
                    answers.checkPage(page, PAGE - 1, PAGE);
                    WrongAnswerException.requireEqual("whether more pages follow", page.hasNonNull("next"), false);
                }),
                new Query(
                        "Page by month, status and community",
                        list + "&status=cleared&community=c7&" + MONTH,
                        page -> answers.checkPage(page, MONTH_FIRST + MONTH_INTERVALS - 1, PAGE)),
                new Query(
                        "Page by a status that none has",
                        list + "&status=infeasible",
                        page -> answers.checkPage(page, 0, 0)),
                new Query(
                        "Page by a community that none has",
                        list + "&community=gone",
                        page -> answers.checkPage(page, 0, 0)));
    }

    private static List<Query> series(HistoryAnswers answers) {
        String community = answers.pointerTo("communities", "community", "c7");
        String line = answers.pointerTo("lines", "toBus", "10");
        return Stream.of(
                        month(answers, "Market", "/series/market?", "", "balancePrice"),
                        month(answers, "Community", "/series/communities/c7?", community, "netExportKw"),
                        month(answers, "Line", "/series/lines?fromBus=9&toBus=10&", line, "flowKw"))
                .flatMap(List::stream)
                .toList();
    }

    private static List<Query> month(HistoryAnswers answers, String kind, String path, String pointer, String field) {
        return Stream.of(new Step("interval", 1), new Step("hour", 4), new Step("day", 96))
                .map(step -> new Query(
                        kind + " series, a month per " + step.per(),
                        path + MONTH + "&per=" + step.per(),
                        page -> answers.checkSeries(
                                page,
                                MONTH_FIRST,
                                MONTH_INTERVALS / step.intervals(),
                                step.intervals(),
                                field,
                                pointer + "/" + field)))
                .toList();
    }
}
