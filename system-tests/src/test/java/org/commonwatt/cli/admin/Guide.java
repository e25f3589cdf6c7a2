package org.commonwatt.cli.admin;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.commonwatt.cli.stack.Launcher;
import org.commonwatt.cli.stack.Run;

/** The {@code sh} blocks of guides, pasted into one shell, which a test lets run one section at a time. */
final class Guide implements AutoCloseable {
    private static final Pattern PART =
            Pattern.compile("^## ([^\\n]+)$|^```sh\\n(.*?)^```$", Pattern.MULTILINE | Pattern.DOTALL);

    private final Path folder;
    private final Run shell;
    private final List<String> headings = new ArrayList<>();

    /** @param ports the free port that stands in for each of the guides' own */
    Guide(Path folder, Map<String, Integer> ports, String... pages) throws IOException {
        this.folder = folder;
        StringBuilder script = new StringBuilder("""
                set -eu
                trap 'jobs -p > .jobs; kill $(cat .jobs) 2>/dev/null || :; wait' EXIT
                trap 'exit 143' TERM
                """);
        Pattern port = Pattern.compile("\\b(" + String.join("|", ports.keySet()) + ")\\b");
        for (String page : pages) {
            String heading = "";
            for (Matcher part = PART.matcher(Files.readString(Path.of("../docs", page))); part.find(); ) {
                if (part.group(1) != null) {
                    script.append(pauseAfter(heading));
                    heading = part.group(1);
                    headings.add(heading);
                } else {
                    script.append(port.matcher(part.group(2))
                            .replaceAll(found -> ports.get(found.group()).toString()));
                }
            }
            script.append(pauseAfter(heading));
        }
        Launcher packaged = Launcher.in(folder);
        Path bin = Files.createDirectory(folder.resolve("bin"));
        Files.createSymbolicLink(bin.resolve("commonwatt"), packaged.script().toAbsolutePath());
        shell = new Launcher(Path.of("/bin/sh"), folder, packaged.environment())
                .with("PATH", bin + ":" + System.getenv("PATH"))
                .quick()
                .start(Files.writeString(folder.resolve("guide.sh"), script));
    }

    /** The shell stops after a section until the test has named it, or a later one, as its goal. */
    private static String pauseAfter(String heading) {
        return """
                echo 'End of %1$s.'
                until [ -s .goal ] && [ "$(cat .goal)" != '%1$s' ]; do sleep 0.1; done
                """.formatted(heading.replace("'", "'\\''"));
    }

    /** Runs on to the end of this section. A command that fails ends the shell, and with it the test. */
    void runThrough(String heading) throws IOException {
        Files.move(
                Files.writeString(folder.resolve(".next"), heading),
                folder.resolve(".goal"),
                StandardCopyOption.ATOMIC_MOVE);
        // One section at a time, so that the wait for a hung command does not depend on how long the guides are.
        for (String earlier : headings.subList(0, Math.max(headings.indexOf(heading), 0))) {
            shell.awaitOutput(Pattern.quote("End of " + earlier + "."));
        }
        shell.awaitOutput(Pattern.quote("End of " + heading + "."));
    }

    Run shell() {
        return shell;
    }

    @Override
    public void close() {
        shell.close();
    }
}
