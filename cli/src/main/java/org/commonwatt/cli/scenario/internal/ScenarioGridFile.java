package org.commonwatt.cli.scenario.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.commonwatt.market.BadInputException;

/** Finds a scenario's grid file, and sees that no command passes one over in silence. */
public final class ScenarioGridFile {
    private static final Pattern NAME = Pattern.compile("(?i)grid\\.(m|json)");
    private static final Pattern NEAR_NAME =
            Pattern.compile("(?i)[^.].*\\.m|(.*grid|net).*\\.json|grid\\b.*\\.(mat|p|txt|xlsx)");

    private ScenarioGridFile() {}

    /** The grid.m or grid.json. Without one, {@code warnings} hears of each file that may have been meant as such. */
    public static Optional<Path> find(Path folder, Consumer<String> warnings) {
        List<Path> found = matching(folder, NAME);
        if (found.size() > 1) {
            throw new BadInputException(
                    found.get(1).toString(), "could be meant as well as " + found.get(0) + "; keep one of them");
        }
        if (found.isEmpty()) {
            matching(folder, NEAR_NAME)
                    .forEach(path -> warnings.accept(
                            "Warning: " + path + " is not read; if it is the grid, name it grid.m or grid.json"));
        }
        return found.stream().findFirst();
    }

    /** For a command that reads a scenario and does not apply its grid. */
    public static void warnNotApplied(Path folder, String command, Consumer<String> warnings) {
        matching(folder, NAME)
                .forEach(
                        path -> warnings.accept(
                                "Warning: " + command + " does not apply " + path
                                        + ". It uses no operating envelopes, so members can overload that grid; 'commonwatt clear' applies it."));
    }

    private static List<Path> matching(Path folder, Pattern name) {
        if (!Files.isDirectory(folder)) {
            return List.of();
        }
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.filter(
                            path -> name.matcher(path.getFileName().toString()).matches())
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw new BadInputException(folder.toString(), "cannot be listed; check its permissions");
        }
    }
}
