package org.commonwatt.cli.stack;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The part of a log file that one run of a process has written. Earlier runs stay in the file. */
record Log(Path file, long startBytes) {
    private static final int TAIL_BYTES = 8_192;
    private static final int TAIL_LINES = 25;

    static Log appendingTo(Path file) throws IOException {
        Files.createDirectories(file.toAbsolutePath().getParent());
        return new Log(file, Files.exists(file) ? Files.size(file) : 0);
    }

    String tail() {
        try (var in = new RandomAccessFile(file.toFile(), "r")) {
            long end = in.length();
            long from = Math.max(Math.min(startBytes, end), end - TAIL_BYTES);
            byte[] bytes = new byte[(int) (end - from)];
            in.seek(from);
            in.readFully(bytes);
            List<String> lines =
                    new String(bytes, StandardCharsets.UTF_8).lines().toList();
            if (lines.isEmpty()) {
                return "It wrote nothing to " + file + ".";
            }
            return "The end of " + file + ":\n  "
                    + String.join("\n  ", lines.subList(Math.max(0, lines.size() - TAIL_LINES), lines.size()));
        } catch (IOException e) {
            return "Its log " + file + " cannot be read.";
        }
    }
}
