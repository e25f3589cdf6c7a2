package org.commonwatt.cli.stack;

import java.util.ArrayList;
import java.util.List;

/**
 * Makes a child process end when this JVM does, even if the JVM is killed with {@code kill -9}.
 *
 * <p>A shell leaves a watcher behind and then execs the program, which thus keeps the pid that Java knows. The watcher
 * reads a pipe that only we hold open, and stops the program when the pipe closes. The program needs no code for this,
 * so it works for PostgreSQL and for a JVM that hangs.
 */
final class ParentWatchdog {
    /** How long a process may take to stop before it is killed. */
    static final int GRACE_SECONDS = 10;

    private static final String WATCHER = """
            read -r _; left=$3
            while kill -s "$2" "$1"; do
              kill -s CONT "$1"; sleep 1; left=$((left - 1))
              [ "$left" -gt 0 ] || { kill -s KILL "$1"; break; }
            done""";

    // Ctrl-C reaches the terminal's whole process group; children ignore it so that they can be stopped in order.
    // The watcher is forked twice, because PostgreSQL takes the death of a child that it does not know for a crash.
    private static final String WRAPPER = """
            trap '' INT
            exec 3<&0 </dev/null
            (trap '' HUP QUIT TERM; /bin/sh -c "$1" watchdog $$ "$2" "$3" <&3 3<&- >/dev/null 2>&1 &)
            shift 3
            exec "$@" 3<&-""";

    private ParentWatchdog() {}

    /** The command must be started with its standard input a pipe. */
    static List<String> wrap(List<String> command, String stopSignal) {
        var wrapped = new ArrayList<>(
                List.of("/bin/sh", "-c", WRAPPER, "sh", WATCHER, stopSignal, Integer.toString(GRACE_SECONDS)));
        wrapped.addAll(command);
        return wrapped;
    }
}
