package org.commonwatt.cli;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.commonwatt.cli.promises.ProductClasses;

/**
 * Finds cycles between packages, counting each subpackage separately. It reads the names in each class file, because
 * ArchUnit's slices miss the use of a constant that the compiler has inlined.
 */
final class PackageCycles {
    private static final Pattern CLASS_NAME = Pattern.compile("(org/commonwatt(?:/[a-z0-9_]+)*)/([A-Z]\\w*)");

    private PackageCycles() {}

    /** For each package that is in a cycle, the references that form its shortest one. */
    static Map<String, List<String>> among(JavaClasses classes) {
        // For each package, the others that it uses, each with one reference as an example.
        Map<String, Map<String, String>> uses = new HashMap<>();
        for (JavaClass type : classes) {
            Map<String, String> used = uses.computeIfAbsent(type.getPackageName(), unused -> new TreeMap<>());
            Matcher name = CLASS_NAME.matcher(new String(ProductClasses.classFile(type), StandardCharsets.ISO_8859_1));
            while (name.find()) {
                String other = name.group(1).replace('/', '.');
                used.putIfAbsent(other, type.getName() + " uses " + other + "." + name.group(2));
            }
            used.remove(type.getPackageName());
        }
        Map<String, List<String>> cycles = new TreeMap<>();
        uses.keySet().forEach(start -> shortestCycle(start, uses).ifPresent(cycle -> cycles.put(start, cycle)));
        return cycles;
    }

    private static Optional<List<String>> shortestCycle(String start, Map<String, Map<String, String>> uses) {
        Map<String, List<String>> paths = new HashMap<>();
        Queue<String> queue = new ArrayDeque<>(List.of(start));
        while (!queue.isEmpty() && !paths.containsKey(start)) {
            String from = queue.remove();
            uses.getOrDefault(from, Map.of()).forEach((to, reference) -> {
                List<String> path = new ArrayList<>(paths.getOrDefault(from, List.of()));
                path.add(reference);
                if (paths.putIfAbsent(to, path) == null) {
                    queue.add(to);
                }
            });
        }
        return Optional.ofNullable(paths.get(start));
    }
}
