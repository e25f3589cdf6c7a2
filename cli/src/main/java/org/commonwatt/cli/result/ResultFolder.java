package org.commonwatt.cli.result;

import static java.util.Objects.requireNonNull;

import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.commonwatt.cli.output.OutputFolder;
import org.jspecify.annotations.Nullable;

/** A folder that takes a result. Whenever it has a summary.json, the other result files belong to that summary. */
public final class ResultFolder {
    private final OutputFolder folder;
    private final OutputFolder.Content gridTables;

    private ResultFolder(OutputFolder folder, OutputFolder.Content gridTables) {
        this.folder = folder;
        this.gridTables = gridTables;
    }

    /** Checks that {@code folder} can take a result, and changes nothing. Call it before the clearing. */
    public static ResultFolder at(Path folder) {
        ResultFolder result = new ResultFolder(OutputFolder.at(folder), draft -> {});
        result.checkContents();
        return result;
    }

    /** The same folder, where a result also gets the tables that {@code tables} writes after its own. */
    public ResultFolder withGridTables(OutputFolder.Content tables) {
        return new ResultFolder(folder, tables);
    }

    public void write(Result result) {
        write(result, null);
    }

    /** Replaces any earlier result, and copies {@code auditExport} in as audit.jsonl. Other files stay. */
    public void write(Result result, @Nullable Path auditExport) {
        replace(draft -> {
            try {
                ResultFiles.write(result, draft);
            } catch (UncheckedIOException e) {
                throw requireNonNull(e.getCause());
            }
            if (auditExport != null) {
                Files.copy(auditExport, draft.resolve(ResultFiles.AUDIT));
            }
        });
    }

    /** Replaces any earlier result, once all of the new one is written. */
    void replace(OutputFolder.Content content) {
        // Checked again, since the folder may have changed during the clearing.
        checkContents();
        folder.replace(ResultFiles.ALL, draft -> {
            content.writeTo(draft);
            gridTables.writeTo(draft);
        });
    }

    private void checkContents() {
        for (Path entry : folder.entries()) {
            String name = entry.getFileName().toString();
            if (name.equalsIgnoreCase("market.json")) {
                throw folder.refusal("holds a scenario, whose tables the result would overwrite");
            }
            if (ResultFiles.ALL.contains(name) && Files.isDirectory(entry)) {
                throw folder.refusal("its " + name + " is a folder");
            }
        }
    }
}
