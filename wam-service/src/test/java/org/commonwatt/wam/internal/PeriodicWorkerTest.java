package org.commonwatt.wam.internal;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;

class PeriodicWorkerTest {
    @Test
    void carriesOnAfterFailuresAndLogsOnlyTheFirstOfEachSeries() throws InterruptedException {
        Logger log = (Logger) LoggerFactory.getLogger(PeriodicWorkerTest.class);
        ListAppender<ILoggingEvent> logged = new ListAppender<>();
        logged.start();
        log.addAppender(logged);
        log.setAdditive(false);
        AtomicInteger runs = new AtomicInteger();
        CountDownLatch done = new CountDownLatch(7);
        PeriodicWorker worker = new PeriodicWorker("test", log, "Held up", () -> {
            int run = runs.incrementAndGet();
            done.countDown();
            if (run == 5) {
                throw new StackOverflowError("run 5");
            }
            if (run != 4 && run < 7) {
                throw new IllegalStateException("run " + run);
            }
        });

        worker.start(Duration.ofMillis(1));
        boolean finished = done.await(30, TimeUnit.SECONDS);
        worker.stop(Duration.ofSeconds(30));

        assertThat(finished).isTrue();
        assertThat(worker.isRunning()).isFalse();
        assertThat(logged.list)
                .extracting(event -> event.getThrowableProxy().getMessage())
                .containsExactly("run 1", "run 5");
    }
}
