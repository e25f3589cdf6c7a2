package org.commonwatt.cli.scenario.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Market;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.InputFile;
import org.commonwatt.table.Spelling;
import org.commonwatt.table.TableOptions;
import org.jspecify.annotations.Nullable;

/** Finds a scenario's files in its folder. One whose name is nearly right is read or named, never passed over. */
public final class ScenarioListing {
    /** A column that, together with a near name, shows a file to be the table. */
    private static final Map<String, String> TELLING_COLUMNS = Map.of(
            "lines.csv", "frombus",
            "communities.csv", "community",
            "prosumers.csv", "prosumer",
            "constraints.csv", "factor",
            "profiles.csv", "demandkw",
            "tariffs.csv", "tariff");

    private static final List<String> NAMES = Stream.concat(
                    Stream.of("market.json", "readings.csv"), TELLING_COLUMNS.keySet().stream())
            .sorted()
            .toList();
    private static final String TABLE_ENDINGS = "(\\.(csv|tsv|txt|xlsx|xlsm|xlsb|xls|ods|numbers|zip|gz|xml|nem12))*";
    private static final Pattern SET_ASIDE =
            Pattern.compile("(.*[^a-z])?(old|bak|backup|orig|off|disabled|unused|example|sample)([^a-z].*)?|.*~");

    private final List<Path> paths;

    public ScenarioListing(Path folder) {
        try (Stream<Path> entries = Files.list(folder)) {
            // Spreadsheets keep a lock beside an open file.
            paths = entries.filter(path ->
                            !nameOf(path).startsWith(".") && !nameOf(path).startsWith("~$"))
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw new BadInputException(folder.toString(), "cannot be listed; check its permissions");
        }
    }

    /** Tells of what a scenario that was read without a fault may not mean: files left unread, and buses nearly alike. */
    public static void warn(Path folder, Market market, Consumer<String> warnings) {
        ScenarioListing listing = new ScenarioListing(folder);
        for (String name : NAMES) {
            List<Path> named = listing.named(name);
            for (Path path : listing.resembling(name)) {
                if (named.isEmpty()) {
                    warnings.accept("Warning: " + path + " is not read; if it is meant as " + name + ", rename it");
                } else if (!path.equals(named.get(0))) {
                    warnings.accept(
                            "Warning: " + path + " is not read; " + named.get(0).getFileName() + " is");
                }
            }
        }
        new BusSpellings(market).lookalikes().forEach(buses -> warnings.accept("Warning: " + buses));
    }

    /**
     * The file that stands for {@code name}, if one does. Names match in any case, since a Lines.csv that counts on
     * Windows must not be ignored on Linux.
     */
    public @Nullable InputFile find(String name, FaultList faults) {
        List<Path> named = named(name);
        if (named.isEmpty()) {
            resembling(name).stream()
                    .filter(path -> !SET_ASIDE.matcher(nameOf(path)).matches() && holdsTable(path, name))
                    .forEach(path -> faults.add(
                            path.toString(),
                            "looks like the scenario's " + name + "; give it that name, or move it out of the folder"));
            return null;
        }
        Path first = named.get(0);
        for (Path other : named.subList(1, named.size())) {
            if (nameOf(other).equals(nameOf(first))) {
                faults.add(other.toString(), "differs from " + first + " only in case; keep one of them");
            } else if (!nameOf(first).equals(name)) {
                faults.add(other.toString(), "could be meant as well as " + first + "; keep one of them");
            }
        }
        return InputFile.of(first);
    }

    /** What to add to the fault that {@code name} is missing. */
    public String hintFor(String name) {
        return resembling(name).stream()
                .findFirst()
                .map(path -> "; if " + path.getFileName() + " is meant, rename it")
                .orElse("");
    }

    /** The files with this name, and then those that differ from it only in the ending of a format. */
    private List<Path> named(String name) {
        Pattern forms =
                Pattern.compile(stem(name) + " *" + (name.endsWith(".json") ? "(\\.json)+(\\.txt)?" : TABLE_ENDINGS));
        return paths.stream()
                .filter(path -> nameOf(path).equals(name)
                        || (forms.matcher(nameOf(path)).matches() && !Files.isDirectory(path)))
                .sorted(Comparator.comparing(path -> !nameOf(path).equals(name)))
                .toList();
    }

    private List<Path> resembling(String name) {
        List<String> stems = NAMES.stream().map(ScenarioListing::stem).toList();
        List<Path> found = new ArrayList<>();
        for (Path path : paths) {
            String words = nameOf(path).replaceFirst("\\.[a-z]+$", "");
            if (!Files.isDirectory(path)
                    && !nameOf(path).matches(".*\\.(key|pub|pem|log)")
                    && Spelling.closest(words, stems).filter(stem(name)::equals).isPresent()) {
                found.add(path);
            }
        }
        return found;
    }

    /** A workbook that cannot be opened may be the table too. */
    private static boolean holdsTable(Path path, String name) {
        String column = TELLING_COLUMNS.get(name);
        if (column == null || !nameOf(path).matches(".*" + TABLE_ENDINGS.replace(")*", ")"))) {
            return false;
        }
        try {
            return nameOf(path).endsWith(".xls")
                    || InputFile.of(path).parts(TableOptions.DETECT).stream()
                            .flatMap(part -> part.firstLines().stream())
                            .flatMap(line -> Stream.of(line.split("[,;\t|]", -1)))
                            .anyMatch(cell -> Spelling.key(cell).equals(column));
        } catch (BadInputException e) {
            return true;
        }
    }

    private static String stem(String name) {
        return name.substring(0, name.indexOf('.'));
    }

    private static String nameOf(Path path) {
        return path.getFileName().toString().toLowerCase(Locale.ROOT).strip();
    }
}
