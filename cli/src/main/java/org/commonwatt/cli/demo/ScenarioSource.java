package org.commonwatt.cli.demo;

import java.nio.file.Path;
import java.util.Set;
import org.commonwatt.cli.scenario.ScenarioFolder;
import org.commonwatt.cli.scenario.ScenarioReader;
import org.commonwatt.table.TableOptions;
import org.jspecify.annotations.Nullable;

/**
 * Where the scenario is, so that the agents' process can read its private parameters itself.
 *
 * @param folder absent for the bundled case
 * @param metered whether it is billed from its readings, and so may leave out what that does not need
 */
record ScenarioSource(@Nullable String folder, TableOptions options, boolean metered) {
    ScenarioFolder open() {
        if (folder == null) {
            return new ScenarioFolder(ScenarioReader.bundled(), null);
        }
        // Agents run only with profiles, and those come with a prosumers.csv.
        return metered
                ? ScenarioReader.openMetered(Path.of(folder), options, zone -> Set.of())
                : ScenarioReader.open(Path.of(folder), options);
    }
}
