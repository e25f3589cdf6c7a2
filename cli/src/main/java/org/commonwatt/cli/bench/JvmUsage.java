package org.commonwatt.cli.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.commonwatt.cli.stack.Child;

/**
 * A JVM's current memory, threads and sockets, from the JDK's {@code jcmd} and Linux's {@code /proc}.
 *
 * @param heapMb the objects that are left after a full collection
 */
record JvmUsage(double heapMb, double peakResidentMb, long threads, long sockets) {
    private static final Pattern TOTAL = Pattern.compile("(?m)^Total\\s+\\d+\\s+(\\d+)");
    private static final int JCMD_SECONDS = 60;

    static JvmUsage of(Child jvm, Path folder) {
        Path proc = Path.of("/proc", Long.toString(jvm.pid()));
        try (Stream<Path> descriptors = Files.list(proc.resolve("fd"))) {
            long sockets = descriptors.filter(JvmUsage::isSocket).count();
            double heapMb = number(TOTAL, histogram(jvm, folder)) / 1e6;
            String status = Files.readString(proc.resolve("status"));
            return new JvmUsage(
                    heapMb,
                    number(Pattern.compile("VmHWM:\\s+(\\d+)"), status) * 1024 / 1e6,
                    number(Pattern.compile("Threads:\\s+(\\d+)"), status),
                    sockets);
        } catch (IOException e) {
            throw new UncheckedIOException("Measuring memory needs Linux and a JDK's jcmd: " + e, e);
        }
    }

    /** The usage of each of the stack's JVMs, keyed by program name. */
    static Map<String, JvmUsage> of(LiveStack stack) {
        Map<String, JvmUsage> usage = new LinkedHashMap<>();
        stack.programs().forEach((name, jvm) -> usage.put(name, of(jvm, stack.folder())));
        return usage;
    }

    private static String histogram(Child jvm, Path folder) throws IOException {
        Path output = folder.resolve("histogram.txt");
        String jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd").toString();
        Process process = new ProcessBuilder(jcmd, Long.toString(jvm.pid()), "GC.class_histogram")
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        process.onExit()
                .completeOnTimeout(process, JCMD_SECONDS, TimeUnit.SECONDS)
                .join()
                .destroyForcibly();
        return Files.readString(output);
    }

    private static long number(Pattern pattern, String text) throws IOException {
        Matcher matcher = pattern.matcher(text);
        if (!matcher.find()) {
            throw new IOException("unexpected answer: " + text.lines().limit(3).toList());
        }
        return Long.parseLong(matcher.group(1));
    }

    private static boolean isSocket(Path descriptor) {
        try {
            return Files.readSymbolicLink(descriptor).toString().startsWith("socket:");
        } catch (IOException closedSince) {
            return false;
        }
    }
}
