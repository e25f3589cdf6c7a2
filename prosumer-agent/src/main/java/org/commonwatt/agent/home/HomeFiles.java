package org.commonwatt.agent.home;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.commonwatt.market.BadInputException;
import org.commonwatt.table.TableOptions;
import org.jspecify.annotations.Nullable;

/** The last good version of the private file and its forecast. */
final class HomeFiles {
    /** A file that has changed must stay unchanged for this long, since its writer may not have finished. */
    private static final Duration SETTLE_TIME = Duration.ofMillis(200);

    private final Path path;
    private final boolean hasState;
    private final TableOptions options;
    private final List<String> keyProsumers;
    private final Consumer<String> log;
    private @Nullable Path forecastPath;
    private String triedStamp;
    private List<Household> version;

    HomeFiles(Path path, TableOptions options, List<String> keyProsumers, boolean hasState, Consumer<String> log) {
        this.hasState = hasState;
        this.path = path;
        this.options = options;
        this.keyProsumers = keyProsumers;
        this.log = log;
        forecastPath = forecastOf(HomeSpec.read(path, options));
        triedStamp = stamp();
        version = read();
    }

    List<Household> households() {
        return version;
    }

    /** Loads an edit if there is one, and it is valid. */
    void refresh() {
        String stamp = stamp();
        if (stamp.equals(triedStamp)) {
            return;
        }
        LockSupport.parkNanos(SETTLE_TIME.toNanos());
        try {
            List<Household> edited = read();
            if (stamp.equals(stamp())) {
                version = edited;
                log.accept("Took up the edit to " + path + (forecastPath == null ? "" : " or " + forecastPath));
            } else if (!stamp.startsWith(stamp(path))) {
                log.accept(path + " is still being written; the last good values stay");
            } else if (!stamp.contains(forecastPath + " ")) {
                // The edit named another forecast, which now has to settle as well.
                refresh();
                return;
            } else {
                log.accept(forecastPath + " is still being written; the last good values stay");
            }
        } catch (BadInputException e) {
            log.accept("An edit is not used, and the last good values stay:\n" + e.getMessage());
        }
        triedStamp = stamp;
    }

    private List<Household> read() {
        HomeSpec spec = HomeSpec.read(path, options);
        spec.checkState(path, hasState);
        forecastPath = forecastOf(spec);
        List<String> ids = spec.members().stream().map(this::idOf).toList();
        Map<String, Forecast> forecasts =
                forecastPath == null ? Map.of() : Forecast.read(forecastPath, ids, options.inZone(spec.timeZone()));
        return spec.members().stream()
                .map(member -> new Household(
                        idOf(member),
                        member,
                        forecasts.getOrDefault(idOf(member), new Forecast()),
                        spec.tariff(),
                        spec.timeZone()))
                .toList();
    }

    private @Nullable Path forecastOf(HomeSpec spec) {
        return spec.forecast() == null ? null : path.resolveSibling(spec.forecast());
    }

    private String idOf(HomeSpec member) {
        if (member.id() == null && keyProsumers.size() != 1) {
            throw new BadInputException(
                    path + ", id",
                    "is missing, and the key acts for " + keyProsumers.size()
                            + " prosumers, so it must say which this is");
        }
        return member.id() == null ? keyProsumers.get(0) : member.id();
    }

    private String stamp() {
        return stamp(path) + (forecastPath == null ? "" : stamp(forecastPath));
    }

    private static String stamp(Path file) {
        try {
            BasicFileAttributes now = Files.readAttributes(file, BasicFileAttributes.class);
            return file + " " + now.fileKey() + now.lastModifiedTime() + now.size() + Files.isReadable(file);
        } catch (IOException e) {
            return file + " unreadable";
        }
    }
}
