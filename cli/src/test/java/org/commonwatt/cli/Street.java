package org.commonwatt.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A scenario of one community in which {@code roof} has 2 kWh over at noon, and {@code flat} lacks 3. */
final class Street {
    static final String UTILITY = "'utility': {'buyPrice': 0.3, 'sellPrice': 0.1}";
    static final String CHARGES = "'charges': [{'name': 'grid', 'on': 'bought', 'perKwh': 0.04, 'recipient': 'dso'},"
            + " {'name': 'service', 'on': 'sold', 'perKwh': 0.01}]";
    static final String TARIFFS = "tariff,start,buy_price,sell_price\n";
    static final String READINGS = "prosumer,start,end,import_kwh,export_kwh\n";
    static final String NOON = "2026-06-01 12:00,2026-06-01 13:00";

    private final Path folder;
    private final Path out;
    private StringWriter printed = new StringWriter();

    Street(Path root) throws IOException {
        folder = Files.createDirectory(root.resolve("street"));
        out = root.resolve("out");
        market(UTILITY);
        write("communities.csv", "community,elasticity\nall,0.01\n");
        write("prosumers.csv", "prosumer,community,demand_kw,max_generation_kw\nroof,all,0,2\nflat,all,3,0\n");
        write("readings.csv", READINGS + "roof," + NOON + ",0,2\nflat," + NOON + ",3,0\n");
    }

    /** Puts {@code flat} on the tariff {@code dear}, which has these rows. */
    void dearTariff(String rows) throws IOException {
        write("tariffs.csv", TARIFFS + rows);
        write(
                "prosumers.csv",
                "prosumer,community,demand_kw,max_generation_kw,tariff\nroof,all,0,2,\nflat,all,3,0,dear\n");
    }

    /** Each of {@code keys} is on a line of its own, from line 2, with apostrophes for quotes. */
    void market(String... keys) throws IOException {
        String head = "{'name': 'street', 'currency': 'EUR', 'intervalMinutes': 60, 'timeZone': 'Europe/Vienna',\n";
        write("market.json", (head + String.join(",\n", keys) + "}").replace('\'', '"'));
    }

    void write(String file, String text) throws IOException {
        Files.writeString(folder.resolve(file), text);
    }

    void remove(String file) throws IOException {
        Files.delete(folder.resolve(file));
    }

    int run(String command, String... options) {
        printed = new StringWriter();
        List<String> args = new ArrayList<>(List.of(command, folder.toString()));
        if (!command.equals("compare")) {
            args.addAll(List.of("--out", out.toString()));
        }
        args.addAll(List.of(options));
        return Commonwatt.run(new PrintWriter(printed), new PrintWriter(printed), args.toArray(String[]::new));
    }

    String printed() {
        return printed.toString();
    }

    Path out() {
        return out;
    }

    List<String> lines(String file) throws IOException {
        return Files.readAllLines(out.resolve(file));
    }

    List<String> cells(String file, String column) throws IOException {
        List<String> lines = lines(file);
        int index = List.of(lines.get(0).split(",", -1)).indexOf(column);
        return lines.stream().skip(1).map(line -> line.split(",", -1)[index]).toList();
    }

    void assertColumn(String file, String column, double... expected) throws IOException {
        assertThat(cells(file, column).stream().mapToDouble(Double::parseDouble).toArray())
                .as("%s of %s", column, file)
                .containsExactly(expected, within(1e-4));
    }
}
