package org.commonwatt.cli.demo;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.commonwatt.market.BadInputException;

/** What a demo keeps under {@code --data}. */
record DemoFolder(Path root) {
    private static final String MARKER = "demo.txt";
    private static final String OWN_MARKER = "billed.txt";

    /**
     * The folder for one run. A market keeps its tariffs, charges, bases and readings for good, so a run that brings any
     * gets a market of its own, which no later run uses: {@code given} if that is new, and else a folder in it.
     */
    static DemoFolder forRun(Path given, boolean ownMarket) {
        DemoFolder folder = at(given);
        for (int n = 2;
                Files.exists(folder.root.resolve(OWN_MARKER)) || (ownMarket && Files.exists(folder.postgres()));
                n++) {
            folder = at(given.resolve("run-" + n));
        }
        if (ownMarket) {
            try {
                Files.writeString(
                        folder.root.resolve(OWN_MARKER),
                        "This market has one scenario's prices and bills. Later demos leave it alone.\n");
            } catch (IOException e) {
                throw new UncheckedIOException("Cannot write to " + folder.root + ": " + e, e);
            }
        }
        return folder;
    }

    /** A demo replaces the registry with its scenario's, so it refuses the database of any other market. */
    private static DemoFolder at(Path given) {
        DemoFolder folder = new DemoFolder(given.toAbsolutePath());
        Path marker = folder.root.resolve(MARKER);
        if (Files.exists(folder.postgres()) && !Files.exists(marker)) {
            throw new BadInputException(
                    "--data",
                    given
                            + " holds a market that no demo made, and a demo would replace its members; choose another folder");
        }
        try {
            Files.createDirectories(folder.root.resolve("logs"));
            Files.writeString(marker, "This folder belongs to 'commonwatt demo'. Delete it to start afresh.\n");
        } catch (IOException e) {
            throw new BadInputException("--data", given + " is not a folder that this user can write to");
        }
        return folder;
    }

    Path postgres() {
        return root.resolve("postgres");
    }

    Path operatorKey() {
        return root.resolve("operator.key");
    }

    /** Removed once the node has used it. */
    Path nodeKey(int node) {
        return root.resolve("lam-" + node + ".key");
    }

    Path log(String name) {
        return root.resolve("logs").resolve(name + ".log");
    }

    /** The agents' process deletes this as soon as it has read it. */
    Path agentPlan() {
        return root.resolve("agents.json");
    }

    /** The agents append their private results here, for as long as the file exists. */
    Path reports() {
        return root.resolve("dispatch.jsonl");
    }
}
