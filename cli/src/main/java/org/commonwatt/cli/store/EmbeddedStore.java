package org.commonwatt.cli.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.SQLException;
import org.commonwatt.cli.stack.EmbeddedPostgres;
import org.commonwatt.market.BadInputException;
import org.springframework.util.FileSystemUtils;

/** The embedded database in a WAM's data folder. */
record EmbeddedStore(Path data) {
    Path folder() {
        return data.resolve("postgres");
    }

    /** The folder, which must hold a database. */
    Path existing() {
        if (!Files.isDirectory(folder().resolve("data"))) {
            throw new BadInputException("--data " + data, "holds no embedded database that this user can read");
        }
        return folder();
    }

    /** Works under another name, so that no WAM ever starts on half a market. Returns the number of rows. */
    long create(TableCopy.Source source) throws SQLException, IOException {
        if (Files.exists(folder())) {
            throw new BadInputException(
                    "--data " + data,
                    "holds a database already. Stop the WAM, move " + folder()
                            + " elsewhere, and leave the other files where they are");
        }
        Path draft = Files.createTempDirectory(Files.createDirectories(data), "restoring-");
        try {
            long rows;
            try (EmbeddedPostgres postgres = EmbeddedPostgres.start(draft)) {
                rows = ExternalStore.of(postgres.environment()).fill(source);
            }
            Files.move(draft, folder(), StandardCopyOption.ATOMIC_MOVE);
            return rows;
        } finally {
            FileSystemUtils.deleteRecursively(draft);
        }
    }
}
