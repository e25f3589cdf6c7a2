package org.commonwatt.cli.dashboard;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.awaitility.core.ThrowingRunnable;
import org.openqa.selenium.By;
import org.openqa.selenium.NoSuchElementException;
import org.openqa.selenium.StaleElementReferenceException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** The dashboard as a user finds things on it: by heading, caption and label. */
final class Screen implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private final ChromeDriver browser;

    Screen(Path profile) throws IOException {
        browser = Chromium.require().start(profile);
    }

    static void eventually(ThrowingRunnable check) {
        await().pollInSameThread()
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(50))
                .atMost(PATIENCE)
                .ignoreExceptionsMatching(
                        e -> e instanceof NoSuchElementException || e instanceof StaleElementReferenceException)
                .untilAsserted(check);
    }

    void visit(String url) {
        browser.get(url);
    }

    /** Waits until the view with this heading has loaded, and finds it free of errors. */
    void awaitView(String heading) {
        eventually(() -> {
            assertThat(all("//main//h1")).extracting(WebElement::getText).containsExactly(heading);
            assertThat(text()).doesNotContain("Loading…");
        });
        assertThat(all("//main//*[@role='alert']"))
                .extracting(WebElement::getText)
                .isEmpty();
    }

    void follow(String link, String heading) {
        browser.findElement(By.linkText(link)).click();
        awaitView(heading);
    }

    void press(String button) {
        one("//button[normalize-space()='" + button + "' or @aria-label='" + button + "']")
                .click();
    }

    /** Presses the button that has this text or label, and gives the file that it saves under this name. */
    Path download(String button, Path file) {
        browser.executeCdpCommand(
                "Browser.setDownloadBehavior",
                Map.of("behavior", "allow", "downloadPath", String.valueOf(file.getParent())));
        press(button);
        eventually(() -> assertThat(file).isNotEmptyFile());
        return file;
    }

    WebElement field(String label) {
        return one("//*[@id=//label[normalize-space()='" + label + "']/@for]");
    }

    String text() {
        return (String) script("return document.body.innerText");
    }

    String figure(String name) {
        return one("//dt[normalize-space()=\"" + name + "\"]/following-sibling::dd[1]")
                .getText();
    }

    /** The visible cells, from top to bottom. */
    List<String> column(String caption, String heading) {
        List<?> cells = (List<?>) script("""
                const [table, heading] = arguments;
                const k = [...table.tHead.rows[0].cells].findIndex((cell) => cell.textContent.trim() === heading);
                if (k < 0) throw new Error(`No column '${heading}' in ${table.tHead.innerText}`);
                return [...table.tBodies[0].rows].filter((row) => row.offsetHeight).map((row) => row.cells[k].textContent.trim());
                """, one("//table[normalize-space(caption)='" + caption + "']"), heading);
        return cells.stream().map(String::valueOf).toList();
    }

    List<WebElement> all(String xpath) {
        return browser.findElements(By.xpath(xpath));
    }

    Object script(String code, Object... arguments) {
        return requireNonNull(browser.executeScript(code, arguments));
    }

    /** A window cannot be as narrow as a phone, so this sets the viewport. */
    void resize(int widthPixels) {
        browser.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", widthPixels, "height", 800, "deviceScaleFactor", 1, "mobile", false));
    }

    /** How far the page reaches beyond the viewport's right edge. */
    long overflowPixels() {
        return (Long) script("return document.documentElement.scrollWidth - document.documentElement.clientWidth");
    }

    /** Saves the whole page at a phone's and a desktop's width, if {@code commonwatt.test.screenshots} names a folder. */
    void shoot(String name) {
        String folder = System.getProperty("commonwatt.test.screenshots");
        if (folder == null) {
            return;
        }
        for (int width : new int[] {360, 1280}) {
            resize(width);
            Object height = script("return document.documentElement.scrollHeight");
            Map<String, Object> clip = Map.of("x", 0, "y", 0, "width", width, "height", height, "scale", 1);
            Object png = browser.executeCdpCommand(
                            "Page.captureScreenshot", Map.of("captureBeyondViewport", true, "clip", clip))
                    .get("data");
            try {
                Files.write(
                        Files.createDirectories(Path.of(folder)).resolve(name + "-" + width + ".png"),
                        Base64.getDecoder().decode(String.valueOf(png)));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    /** Errors and warnings since the last call, among them violations of the content security policy. */
    List<String> console() {
        return browser.manage().logs().get(LogType.BROWSER).getAll().stream()
                .map(LogEntry::getMessage)
                .toList();
    }

    private WebElement one(String xpath) {
        return browser.findElement(By.xpath(xpath));
    }

    @Override
    public void close() {
        browser.quit();
    }
}
