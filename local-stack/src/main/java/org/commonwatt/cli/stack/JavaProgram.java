package org.commonwatt.cli.stack;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * A main class to run in a JVM of its own, with our java and our class path.
 *
 * @param name what messages call it, such as "LAM node 2"
 * @param environment added to ours. Secrets go here, since every user of the machine can read the arguments
 * @param log the file that its output is appended to
 */
public record JavaProgram(
        String name,
        List<String> jvmOptions,
        String mainClass,
        List<String> arguments,
        Map<String, String> environment,
        Path log) {

    Child start() {
        var command = new ArrayList<String>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(jvmOptions);
        command.add(mainClass);
        command.addAll(arguments);
        var builder = new ProcessBuilder(ParentWatchdog.wrap(command, "TERM"));
        builder.environment().putAll(environment);
        // As an option, a hundred jars would bury the program's name in a process listing.
        builder.environment().put("CLASSPATH", System.getProperty("java.class.path"));
        return Child.start(name, builder, "TERM", log);
    }

    /** Leaves out the environment, which holds secrets. */
    @Override
    public String toString() {
        return name;
    }
}
