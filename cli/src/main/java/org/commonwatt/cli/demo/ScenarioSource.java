package org.commonwatt.cli.demo;

import java.nio.file.Path;
import org.commonwatt.cli.scenario.ScenarioFolder;
import org.commonwatt.cli.scenario.ScenarioReader;
import org.commonwatt.table.TableOptions;
import org.jspecify.annotations.Nullable;

/**
 * Where the scenario is, so that the agents' process can read its private parameters itself.
 *
 * @param folder absent for the bundled case
 */
record ScenarioSource(@Nullable String folder, TableOptions options) {
    ScenarioFolder open() {
        return folder == null
                ? new ScenarioFolder(ScenarioReader.bundled(), null)
                : ScenarioReader.open(Path.of(folder), options);
    }
}
