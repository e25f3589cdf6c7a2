package org.commonwatt.cli.scenario;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

/** Profile rows in a temporary file, where they are sorted by time and prosumer in a fixed amount of memory. */
final class SortedRowFile implements Closeable {
    private static final int ROW_BYTES = 36;
    private static final int RUN_ROWS = 16_384;
    private static final int MERGED_RUNS = 32;
    private static final int BUFFER_ROWS = 512;
    private static final Comparator<Entry> ORDER = Comparator.comparingLong(Entry::epochSecond)
            .thenComparingInt(Entry::prosumer)
            .thenComparingLong(Entry::line);

    /** {@code prosumer} is its index in the scenario. */
    record Entry(long epochSecond, int prosumer, long line, double demandKw, double maxGenerationKw) {}

    private final List<Entry> pending = new ArrayList<>();
    private FileChannel file = temporary();
    private long size;

    void add(Entry entry) {
        pending.add(entry);
        size++;
        if (pending.size() == RUN_ROWS) {
            pending.sort(ORDER);
            flush(file);
        }
    }

    long size() {
        return size;
    }

    /** Sorts the rows. None may be added afterwards. */
    void sort() {
        pending.sort(ORDER);
        flush(file);
        for (long run = RUN_ROWS; run < size; run *= MERGED_RUNS) {
            FileChannel merged = temporary();
            for (long from = 0; from < size; from += run * MERGED_RUNS) {
                merge(from, Math.min(size, from + run * MERGED_RUNS), run, merged);
            }
            close();
            file = merged;
        }
    }

    private void merge(long from, long to, long run, FileChannel merged) {
        record Head(Entry entry, Cursor rest) {}
        PriorityQueue<Head> heads = new PriorityQueue<>(Comparator.comparing(Head::entry, ORDER));
        for (long start = from; start < to; start += run) {
            Cursor rows = rows(start, Math.min(to, start + run));
            heads.add(new Head(rows.next(), rows));
        }
        while (!heads.isEmpty()) {
            Head head = heads.remove();
            pending.add(head.entry());
            if (head.rest().hasNext()) {
                heads.add(new Head(head.rest().next(), head.rest()));
            }
            if (pending.size() == RUN_ROWS || heads.isEmpty()) {
                flush(merged);
            }
        }
    }

    Cursor rows(long from, long to) {
        return new Cursor(from, to);
    }

    /** Reads a range of rows in order. */
    final class Cursor {
        private final ByteBuffer buffer;
        private final long to;
        private long next;

        private Cursor(long from, long to) {
            this.next = from;
            this.to = to;
            buffer = ByteBuffer.allocate((int) Math.min(BUFFER_ROWS, to - from) * ROW_BYTES)
                    .limit(0);
        }

        boolean hasNext() {
            return next < to;
        }

        Entry next() {
            if (!buffer.hasRemaining()) {
                fill();
            }
            next++;
            return new Entry(
                    buffer.getLong(), buffer.getInt(), buffer.getLong(), buffer.getDouble(), buffer.getDouble());
        }

        private void fill() {
            buffer.clear().limit((int) Math.min(BUFFER_ROWS, to - next) * ROW_BYTES);
            try {
                while (buffer.hasRemaining()) {
                    if (file.read(buffer, next * ROW_BYTES + buffer.position()) < 0) {
                        throw new IOException("it ends early");
                    }
                }
            } catch (IOException e) {
                throw failure(e);
            }
            buffer.flip();
        }
    }

    private void flush(FileChannel to) {
        ByteBuffer bytes = ByteBuffer.allocate(pending.size() * ROW_BYTES);
        for (Entry e : pending) {
            bytes.putLong(e.epochSecond()).putInt(e.prosumer()).putLong(e.line());
            bytes.putDouble(e.demandKw()).putDouble(e.maxGenerationKw());
        }
        pending.clear();
        bytes.flip();
        try {
            while (bytes.hasRemaining()) {
                to.write(bytes);
            }
        } catch (IOException e) {
            throw failure(e);
        }
    }

    private static FileChannel temporary() {
        try {
            return FileChannel.open(
                    Files.createTempFile("commonwatt-profiles-", null),
                    StandardOpenOption.READ,
                    StandardOpenOption.WRITE,
                    StandardOpenOption.DELETE_ON_CLOSE);
        } catch (IOException e) {
            throw failure(e);
        }
    }

    @Override
    public void close() {
        try {
            file.close();
        } catch (IOException e) {
            throw failure(e);
        }
    }

    private static UncheckedIOException failure(IOException e) {
        return new UncheckedIOException(
                "Cannot keep the profiles in a temporary file (" + e.getMessage()
                        + "); JAVA_OPTS=-Djava.io.tmpdir=DIR names another folder",
                e);
    }
}
