package org.commonwatt.cli.deploy;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.commonwatt.cli.stack.Launcher;
import org.commonwatt.cli.stack.Ports;
import org.commonwatt.cli.stack.Run;
import org.yaml.snakeyaml.Yaml;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Runs the Compose file's services as processes: volumes become folders, and host names loopback ports. */
final class ComposeFile {
    static final Path FOLDER = Path.of("../deploy/compose").toAbsolutePath().normalize();
    private static final Map<String, String> MAIN_CLASSES = Map.of(
            "wam", "org.commonwatt.wam.WamApplication",
            "lam", "org.commonwatt.lam.LamApplication",
            "agent", "org.commonwatt.agent.home.AgentCommand",
            "cli", "org.commonwatt.cli.Commonwatt");

    private final JsonNode services;
    private final Path work;
    private final Map<String, String> passwords;
    private final String jdbcUrl;
    private final Map<String, Integer> ports = new HashMap<>();

    ComposeFile(Path work, Map<String, String> passwords, String jdbcUrl) throws IOException {
        Object yaml = new Yaml().load(Files.readString(FOLDER.resolve("compose.yaml")));
        JsonNode file = JsonMapper.shared().valueToTree(yaml);
        this.services = file.required("services");
        this.work = work;
        this.passwords = passwords;
        this.jdbcUrl = jdbcUrl;
    }

    Run start(String name, String... arguments) {
        JsonNode service = services.required(name);
        Launcher packaged = Launcher.in(work);
        Path home = requireNonNull(packaged.script().getParent());
        Map<String, String> variables = new HashMap<>(packaged.environment());
        variables.put("PATH", home + ":" + System.getenv("PATH"));
        variables.put("JAVA_TOOL_OPTIONS", String.join(" ", Launcher.QUICK_START));
        variables.put("SERVER_ADDRESS", "127.0.0.1");
        variables.put("LOGGING_LEVEL_ORG_SPRINGFRAMEWORK_BOOT_TOMCAT", "info");
        service.required("environment")
                .properties()
                .forEach(entry -> variables.put(entry.getKey(), local(service, entry.getValue())));
        variables.computeIfPresent("SERVER_PORT", (key, port) -> String.valueOf(port(name + ":" + port)));
        List<String> command = new ArrayList<>();
        service.path("entrypoint").forEach(word -> command.add(local(service, word)));
        if (command.isEmpty()) {
            String main =
                    requireNonNull(MAIN_CLASSES.get(service.at("/build/target").asString()));
            command.addAll(List.of(System.getProperty("java.home") + "/bin/java", "-cp", home + "/lib/*", main));
        }
        service.path("command").forEach(word -> command.add(local(service, word)));
        command.addAll(List.of(arguments));
        return new Launcher(Path.of(command.get(0)), work, variables)
                .start(command.stream().skip(1).toArray());
    }

    int port(String hostAndPort) {
        return ports.computeIfAbsent(hostAndPort, unused -> Ports.free());
    }

    private String local(JsonNode service, JsonNode value) {
        String text = value.asString();
        for (JsonNode volume : service.path("volumes")) {
            String[] parts = volume.asString().split(":", -1);
            if (text.equals(parts[1]) || text.startsWith(parts[1] + "/")) {
                return source(parts[0]) + text.substring(parts[1].length());
            }
        }
        if (text.startsWith("${")) {
            return requireNonNull(passwords.get(text.substring(2, text.indexOf(":?"))), text);
        }
        return Pattern.compile("http://([\\w-]+:\\d+)")
                .matcher(text)
                .replaceAll(address -> "http://127.0.0.1:" + port(address.group(1)))
                .replace("jdbc:postgresql://postgres:5432/commonwatt", jdbcUrl);
    }

    private Path source(String volume) {
        try {
            return volume.startsWith(".") ? FOLDER.resolve(volume) : Files.createDirectories(work.resolve(volume));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
