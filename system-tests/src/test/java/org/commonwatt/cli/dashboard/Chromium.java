package org.commonwatt.cli.dashboard;

import static org.junit.jupiter.api.Assumptions.abort;

import java.io.File;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Optional;
import java.util.logging.Level;
import java.util.stream.Stream;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogType;
import org.openqa.selenium.logging.LoggingPreferences;

/** The machine's own browser and driver. Selenium is given both paths, so it downloads nothing. */
record Chromium(File browser, File driver) {
    /** Skips the test if either is missing, or fails it under {@code CI=true}. */
    static Chromium require() throws IOException {
        Optional<File> browser = find("commonwatt.test.chromium", "chromium", "chromium-browser", "google-chrome");
        Optional<File> driver = find("commonwatt.test.chromedriver", "chromedriver");
        if (browser.isPresent() && driver.isPresent()) {
            return new Chromium(browser.get(), driver.get());
        }
        String why = "found no " + (browser.isEmpty() ? "chromium" : "chromedriver")
                + ". Install chromium and chromium-driver, or see docs/development.md.";
        if (Boolean.parseBoolean(System.getenv("CI"))) {
            throw new AssertionError("CI=true demands the browser tests, but " + why);
        }
        // Surefire sends System.err to a file, and passes on what is written to the descriptor itself.
        new FileOutputStream(FileDescriptor.err)
                .write(("SKIPPED the dashboard's browser tests: " + why + "\n").getBytes(StandardCharsets.UTF_8));
        return abort(why);
    }

    private static Optional<File> find(String setting, String... names) {
        String given = System.getProperty(setting);
        Stream<File> candidates = given != null
                ? Stream.of(new File(given))
                : Stream.of(names)
                        .flatMap(name -> Stream.of(
                                        System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
                                .map(folder -> new File(folder, name)));
        return candidates.filter(file -> file.isFile() && file.canExecute()).findFirst();
    }

    ChromeDriver start(Path profile) {
        ChromeOptions options = new ChromeOptions()
                .setBinary(browser)
                .addArguments(
                        "--headless=new",
                        "--user-data-dir=" + profile,
                        "--lang=en-US",
                        "--window-size=1280,900",
                        "--disable-gpu",
                        "--disable-dev-shm-usage",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                        "--no-first-run",
                        "--no-proxy-server",
                        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
        if (System.getProperty("user.name").equals("root")) {
            // Chromium refuses to start its sandbox for root.
            options.addArguments("--no-sandbox");
        }
        LoggingPreferences logs = new LoggingPreferences();
        logs.enable(LogType.BROWSER, Level.WARNING);
        options.setCapability(ChromeOptions.LOGGING_PREFS, logs);
        return new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(driver)
                        .usingAnyFreePort()
                        .build(),
                options);
    }
}
