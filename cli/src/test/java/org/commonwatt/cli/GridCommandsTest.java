package org.commonwatt.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.commonwatt.wire.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class GridCommandsTest {
    private static final String HEADER =
            "prosumer,community,bus,demand_kw,min_generation_kw,max_generation_kw,cost_linear,max_export_kw\n";

    /** One line of next to no impedance, rated 10 kVA. */
    private static final String LINE = """
            mpc.baseMVA = 1;
            mpc.bus = [1 3 0 0 0 0 1 1 0 0.4 1 1.1 0.9; 2 1 0.004 0 0 0 1 1 0 0.4 1 1.1 0.9];
            mpc.gen = [1 0 0 1 -1 1 1 1 1 -1];
            mpc.branch = [1 2 1e-4 1e-4 0 0.01 0 0 0 0 1];
            """;

    /** Equal lines in a triangle. That from the cheap generator to the load is full, so the load's price is 2·30 − 10. */
    private static final String TRIANGLE = """
            mpc.baseMVA = 100;
            mpc.bus = [1 3 0 0 0 0 1 1 0 230 1 1.1 0.9; 2 2 0 0 0 0 1 1 0 230 1 1.1 0.9; 3 1 300 0 0 0 1 1 0 230 1 1.1 0.9];
            mpc.gen = [1 0 0 99 -99 1 100 1 500 0; 2 0 0 99 -99 1 100 1 500 0];
            mpc.branch = [1 2 0 0.02 0 0 0 0 0 0 1; 2 3 0 0.02 0 0 0 0 0 0 1; 1 3 0 0.02 0 160 0 0 0 0 1];
            mpc.gencost = [2 0 0 2 10 0; 2 0 0 2 30 0];
            """;

    @TempDir
    Path root;

    private StringWriter out = new StringWriter();
    private StringWriter err = new StringWriter();

    @ParameterizedTest
    @CsvSource({
        "2, 0.09, 1000, 1, the upper voltage limit",
        "8, 0.02, 160, 1, the rating of branch 1 (0 -> 1)",
        "8, 0.02, 250, -1, the rating of branch 1 (0 -> 1)",
        "3, 0.19, 1000, -1, the lower voltage limit"
    })
    void generatedFeedersHoldAndLoseNoMoreThanAnEqualCut(
            int streets, double cablePu, double transformerKva, int sign, String binding) throws IOException {
        Street street = new Street(root);
        for (int seed = 0; seed < 3; seed++) {
            Random random = new Random(seed);
            RandomFeeder feeder = new RandomFeeder(random, streets, cablePu, transformerKva);
            double[] demandKw = random.doubles(RandomFeeder.HOMES, 0.2, 1.5).toArray();
            double[] wantedKw = new double[RandomFeeder.HOMES];
            StringBuilder homes = new StringBuilder(HEADER);
            for (int h = 0; h < RandomFeeder.HOMES; h++) {
                // Solar at noon, or in the evening a car whose charge is worth more than any price.
                double kw = random.nextInt(5) == 0 ? 0 : sign > 0 ? 6 + 12 * random.nextDouble() : -11;
                wantedKw[h] = kw - demandKw[h];
                homes.append("h" + h + ",all," + (h + 2) + "," + demandKw[h] + "," + Math.min(kw, 0) + ","
                        + Math.max(kw, 0) + (sign > 0 ? ",0,\n" : ",1,\n"));
            }
            street.write("prosumers.csv", homes.toString());
            street.write("grid.m", feeder.matpower());

            assertThat(street.run("clear")).isZero();
            double[] netKw = column("out/prosumers.csv", "generation_kw");
            Arrays.setAll(netKw, h -> netKw[h] - demandKw[h]);
            double lostKw =
                    sign * (Arrays.stream(wantedKw).sum() - Arrays.stream(netKw).sum());
            assertThat(feeder.stress(wantedKw)).as("seed %d", seed).isGreaterThan(1.1);
            assertThat(feeder.stress(netKw)).as("seed %d", seed).isBetween(0.99, 1 + 1e-7);
            assertThat(lostKw).as("seed %d", seed).isLessThan(1.01 * feeder.equalCutKw(wantedKw, sign));
            assertThat(Arrays.stream(column("out/curtailment.csv", sign > 0 ? "curtailed_kwh" : "import_cut_kwh"))
                            .sum())
                    .isCloseTo(lostKw, within(1e-6));
            assertThat(street.printed()).contains(" for " + binding, "Limits broken   none");
        }
    }

    @Test
    void savingsAreAgainstTheSameHomeInTheSameEnvelope() throws IOException {
        Street street = onLine();
        street.market(Street.UTILITY, "'envelopes': {'ratingMarginPercent': 20}");
        assertThat(street.run("clear")).isZero();
        // The line takes 8 kW, and the flat 3.
        assertThat(column("out/envelopes.csv", "export_limit_kw")).containsExactly(new double[] {11, 0}, within(0.01));
        assertThat(column("out/envelopes.csv", "import_limit_kw")).containsExactly(0, 3);
        assertThat(column("out/savings.csv", "alone_cost")).containsExactly(new double[] {-1.1, 0.9}, within(0.001));
        assertThat(column("out/curtailment.csv", "curtailed_kwh")).containsExactly(new double[] {9, 0}, within(0.01));

        street.remove("grid.m");
        assertThat(street.run("clear")).isZero();
        assertThat(column("out/prosumers.csv", "generation_kw")).containsExactly(20, 0);
        assertThat(root.resolve("out/envelopes.csv")).doesNotExist();
    }

    @Test
    void aMarketStillClearsWhenFixedDemandBreaksALimit() throws IOException {
        Street street = onLine();
        street.write("prosumers.csv", HEADER + "flat,all,2,12,0,0,0,\n");
        assertThat(street.run("clear")).isZero();
        assertThat(street.printed())
                .contains("Not protected", "Limits broken   in this interval", "branch 1 (1 -> 2): loaded to 120.0%");
    }

    @Test
    void refusesWhatItCannotPlaceOnTheGrid() throws IOException {
        Street street = onLine();
        street.market(Street.UTILITY, "'envelopes': {'voltageMarginPu': 2, 'reserve': 1}");
        street.write("prosumers.csv", HEADER + "roof,all,7,0,0,20,0,\nflat,all,2,3,0,0,0,-1\n");
        assertThat(street.run("clear")).isEqualTo(2);
        assertThat(street.printed())
                .contains(
                        "line 2, column bus: there is no bus '7'",
                        "line 3, column max_export_kw: must be 0 or more",
                        "below 0.1, not 2",
                        "is unknown");
        assertThat(root.resolve("out")).doesNotExist();

        street.write("grid.json", "{}");
        assertThat(street.run("clear")).isEqualTo(2);
        assertThat(street.printed()).contains("keep one of them");
    }

    @Test
    void noCommandPassesOverAGridInSilence() throws IOException {
        Street street = onLine();
        for (String command : List.of("compare", "settle")) {
            assertThat(street.run(command)).isZero();
            assertThat(street.printed()).containsPattern("Warning: " + command + ".* does not apply .*grid.m");
        }
        Files.move(root.resolve("street/grid.m"), root.resolve("street/feeder.m"));
        assertThat(street.run("clear")).isZero();
        assertThat(street.printed()).contains("feeder.m is not read");
    }

    @Test
    void settleClearsItsForecastsInsideEnvelopes() throws IOException {
        Street street = onLine();
        street.write(
                "profiles.csv",
                "time,prosumer,demand_kw,max_generation_kw\n2026-06-01 12:00,roof,0,30\n2026-06-01 12:00,flat,1,0\n");
        assertThat(street.run("settle", "--basis", "awarded")).isZero();
        assertThat(column("out/envelopes.csv", "export_limit_kw")).containsExactly(new double[] {11, 0}, within(0.01));
        assertThat(street.printed()).doesNotContain("does not apply");
    }

    @Test
    void withoutAGridThePhysicalFlowStandsBesideTheLimitThatItExceeds() throws IOException {
        Street street = new Street(root);
        street.write("lines.csv", "from_bus,to_bus,limit_kw\nroot,a,5\nroot,b,5\n");
        street.write("communities.csv", "community,bus,elasticity\nwest,a,0.01\neast,b,0.01\n");
        street.write(
                "prosumers.csv", "prosumer,community,demand_kw,max_generation_kw\nroof,west,0,20\nflat,east,3,0\n");
        assertThat(street.run("clear")).isZero();
        assertThat(street.printed()).contains("exceeds 1 limit,", "line root -> a: -20.0 kW against a limit of 5.0");

        street.write(
                "profiles.csv",
                "time,prosumer,demand_kw,max_generation_kw\n2026-06-01 12:00,roof,0,9\n2026-06-01 13:00,roof,0,4\n");
        assertThat(street.run("clear")).isZero();
        assertThat(street.printed()).contains("-9.0 kW against a limit of 5.0 at worst; over it in 1 of the intervals");
    }

    @Test
    void flowPrintsJsonAndFailsWithNoSolution() throws IOException {
        assertThat(run("grid", "flow", file(LINE), "--json")).isZero();
        JsonNode flow = Json.mapper().readTree(out.toString());
        assertThat(flow.at("/voltagePu/2").asDouble()).isCloseTo(1 - 4e-7, within(1e-9));
        assertThat(flow.at("/branches/0/loadingPercent").asDouble()).isCloseTo(40, within(0.001));

        assertThat(run("grid", "flow", file(LINE.replace("0.004", "4e4")), "--json"))
                .isEqualTo(1);
        assertThat(out.toString()).contains("no-solution").doesNotContain("voltagePu");
        assertThat(err.toString()).contains("found no solution");
    }

    @Test
    void aTransmissionCaseGivesItsDcPrices() throws IOException {
        assertThat(run("scenario", "--from-grid", file(TRIANGLE), "--out", path("tiny"), "--elasticity", "1e-12"))
                .isZero();
        assertThat(run("clear", path("tiny"), "--out", path("out"))).isZero();
        assertThat(column("out/communities.csv", "sharing_price"))
                .containsExactly(new double[] {0.01, 0.03, 0.05}, within(2e-6));

        assertThat(run("scenario", "--from-grid", file(TRIANGLE), "--out", path("suited")))
                .isZero();
        assertThat(run("clear", path("suited"), "--out", path("out"))).isZero();
        assertThat(column("out/communities.csv", "sharing_price"))
                .containsExactly(new double[] {0.01, 0.03, 0.05}, within(1e-3));
        assertThat(err.toString()).doesNotContain("elasticity");

        Files.writeString(root.resolve("suited/communities.csv"), "community,bus\nbus-1,1\nbus-2,2\nbus-3,3\n");
        assertThat(run("clear", path("suited"), "--out", path("out"))).isZero();
        assertThat(err.toString()).contains("the default elasticity suits homes");
    }

    @Test
    void aFeederGetsAUtilityAndItsGrid() throws IOException {
        assertThat(run("scenario", "--from-grid", file(LINE), "--out", path("made")))
                .isZero();
        assertThat(root.resolve("made/grid.m")).hasContent(LINE);
        assertThat(column("made/lines.csv", "limit_kw")).containsExactly(10);
        assertThat(run("clear", path("made"), "--out", path("out"))).isZero();
        assertThat(column("out/prosumers.csv", "bought_kw")).containsExactly(new double[] {4}, within(0.001));
        assertThat(out.toString()).contains("loading up to 40.0%");
    }

    @Test
    void aCostThatNoProsumerCanHaveIsRefusedButDoesNotStopAFlow() throws IOException {
        String piecewise = file(TRIANGLE + "mpc.gencost(2, 1) = 1;");
        assertThat(run("grid", "flow", piecewise)).isZero();
        assertThat(run("scenario", "--from-grid", piecewise, "--out", path("made")))
                .isEqualTo(2);
        assertThat(err.toString()).contains("line 5: the cost of gen 2");
    }

    private Street onLine() throws IOException {
        Street street = new Street(root);
        street.write("grid.m", LINE);
        street.write("prosumers.csv", HEADER + "roof,all,2,0,0,20,0,\nflat,all,2,3,0,0,0,\n");
        return street;
    }

    private int run(String... args) {
        out = new StringWriter();
        err = new StringWriter();
        return Commonwatt.run(new PrintWriter(out), new PrintWriter(err), args);
    }

    private String file(String text) throws IOException {
        return Files.writeString(root.resolve("case.m"), text).toString();
    }

    private String path(String name) {
        return root.resolve(name).toString();
    }

    private double[] column(String table, String name) throws IOException {
        List<String> lines = Files.readAllLines(root.resolve(table));
        int index = List.of(lines.get(0).split(",", -1)).indexOf(name);
        return lines.stream()
                .skip(1)
                .mapToDouble(line -> Double.parseDouble(line.split(",", -1)[index]))
                .toArray();
    }
}
