package org.commonwatt.cli.pilot;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.springframework.context.ApplicationContext;
import org.springframework.web.servlet.mvc.method.RequestMappingInfoHandlerMapping;

/** The routes that a service has, and the rules that routes.txt says they must keep. */
final class Routes {
    private Routes() {}

    /** By "METHOD pattern", the letters of the roles. */
    static Map<String, String> expected(String service) throws IOException {
        Map<String, String> rules = new LinkedHashMap<>();
        Files.readAllLines(Path.of("src/test/resources/routes.txt")).stream()
                .map(line -> line.split(" +", -1))
                .filter(words -> words[0].equals(service))
                .forEach(words -> rules.put(words[1] + " " + words[2], words[3]));
        return rules;
    }

    /** All that the service maps. The framework's own routes other than these two must be closed, and are given apart. */
    static Map<Boolean, Set<String>> byWhetherOurs(ApplicationContext context) {
        Map<Boolean, Set<String>> routes = Map.of(true, new TreeSet<>(), false, new TreeSet<>());
        context.getBeansOfType(RequestMappingInfoHandlerMapping.class)
                .values()
                .forEach(mapping -> mapping.getHandlerMethods().forEach((route, handler) -> {
                    Set<String> methods = route.getMethodsCondition().isEmpty()
                            ? Set.of("GET")
                            : route.getMethodsCondition().getMethods().stream()
                                    .map(Enum::name)
                                    .collect(Collectors.toSet());
                    methods.forEach(method -> route.getPatternValues()
                            .forEach(pattern -> routes.get(
                                            handler.getBeanType().getName().startsWith("org.commonwatt"))
                                    .add(method + " " + pattern)));
                }));
        routes.get(false).remove("GET /actuator/health/**");
        return routes;
    }
}
