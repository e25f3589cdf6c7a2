package org.commonwatt.wam.history;

import jakarta.servlet.http.HttpServletResponse;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.commonwatt.market.BadInputException;
import org.commonwatt.web.CsvAnswer;
import org.commonwatt.wire.Page;
import org.jspecify.annotations.Nullable;

/**
 * The query parameters that every list shares.
 *
 * @param cursor the {@code next} of the page before
 * @param limit how many items a page holds
 * @param format {@code json}, or {@code csv} for the whole result and not one page
 */
public record Listing(
        @Nullable String cursor,
        @Nullable Integer limit,
        @Nullable String format) {
    private static final int MOST_ITEMS = 1000;

    /** Reads one page. It is given one more than the limit, and finds as many as it can up to that. */
    interface Source<T> {
        List<T> after(@Nullable String cursor, int count);
    }

    /** What a list holds, how its cursor is made, and how long its pages are by default and at most. */
    record Kind<T extends Record>(String name, Class<T> type, Function<T, Object> cursor, int usual, int most) {
        Kind(String name, Class<T> type, Function<T, Object> cursor, int usual) {
            this(name, type, cursor, usual, MOST_ITEMS);
        }
    }

    /** A page, or nothing once the CSV has been written. */
    <T extends Record> @Nullable Page<T> answer(Kind<T> kind, HttpServletResponse response, Source<T> source) {
        int size = Objects.requireNonNullElse(limit, kind.usual());
        if (size < 1 || size > kind.most()) {
            throw new BadInputException("limit", "must be from 1 to " + kind.most() + ", not " + size);
        }
        boolean csv = wantsCsv();
        int count = csv ? kind.most() : size;
        Function<@Nullable String, Page<T>> pages =
                after -> Page.of(source.after(after, count + 1), count, kind.cursor());
        Page<T> first = pages.apply(cursor);
        if (!csv) {
            return first;
        }
        RecordCsv.write(
                response,
                kind.name(),
                kind.type(),
                Stream.iterate(
                                Optional.of(first),
                                Optional::isPresent,
                                page -> page.map(Page::next).map(pages))
                        .flatMap(page -> page.orElseThrow().items().stream()));
        return null;
    }

    boolean wantsCsv() {
        return CsvAnswer.isWanted(Objects.requireNonNullElse(format, "json"));
    }

    /** The numbers that a cursor of ours is made of, joined by dots; {@code first} for the first page. */
    static long[] numbers(@Nullable String cursor, long... first) {
        if (cursor == null) {
            return first;
        }
        if (!cursor.matches("\\d{1,12}(\\.\\d{1,12}){" + (first.length - 1) + "}")) {
            throw new BadInputException("cursor", "must be the 'next' of an earlier page");
        }
        return Arrays.stream(cursor.split("\\.", -1)).mapToLong(Long::parseLong).toArray();
    }
}
