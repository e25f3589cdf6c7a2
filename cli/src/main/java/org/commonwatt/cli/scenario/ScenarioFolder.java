package org.commonwatt.cli.scenario;

import org.jspecify.annotations.Nullable;

/**
 * All that a scenario folder holds. Closing it frees the profiles' temporary file.
 *
 * @param profiles absent if there is only the one interval of prosumers.csv
 */
public record ScenarioFolder(Scenario scenario, @Nullable Profiles profiles) implements AutoCloseable {
    @Override
    public void close() {
        if (profiles != null) {
            profiles.close();
        }
    }
}
