package org.commonwatt.cli.admin;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.commonwatt.wire.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class KeyFilesTest {
    @Test
    void aKeyWhoseFileIsLostMeanwhileIsStillShown(@TempDir Path folder) throws IOException {
        try (KeyFiles files = KeyFiles.in(folder, List.of("ada"))) {
            Files.delete(folder.resolve("ada.key"));
            JsonNode result = files.save("ada", Json.mapper().valueToTree(Map.of("key", "secret")));
            assertThat(result.get("key").asString()).isEqualTo("secret");
            assertThat(result.get("unsaved").asString()).contains("ada.key");
        }
    }
}
