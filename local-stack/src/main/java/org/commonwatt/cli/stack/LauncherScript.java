package org.commonwatt.cli.stack;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** The {@code commonwatt} script of this installation, which lies beside the folder of its jars. */
final class LauncherScript {
    private LauncherScript() {}

    static Child start(String name, List<String> arguments, Map<String, String> environment, Path log) {
        List<String> command = new ArrayList<>(List.of("/bin/sh", find().toString()));
        command.addAll(arguments);
        var builder = new ProcessBuilder(ParentWatchdog.wrap(command, "TERM"));
        // Our own options and settings would not suit another command.
        builder.environment().keySet().removeIf(key -> key.equals("JAVA_OPTS") || key.startsWith("COMMONWATT_"));
        builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
        builder.environment().putAll(environment);
        return Child.start(name, builder, "TERM", log);
    }

    private static Path find() {
        return Arrays.stream(System.getProperty("java.class.path").split(java.io.File.pathSeparator, -1))
                .map(entry -> Path.of(entry)
                        .toAbsolutePath()
                        .resolveSibling("../commonwatt")
                        .normalize())
                .filter(Files::isRegularFile)
                .findFirst()
                .orElseThrow(() -> new StackException("There is no commonwatt script beside the lib folder"));
    }
}
