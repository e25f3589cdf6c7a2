package org.commonwatt.wam.history;

import jakarta.servlet.http.HttpServletResponse;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.commonwatt.wam.internal.Paging;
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
    /** Returns the requested page, or writes the whole result as CSV and returns null. */
    <T extends Record> @Nullable Page<T> answer(
            Paging<T> paging, HttpServletResponse response, Paging.Source<T> source) {
        int size = paging.pageSize(limit);
        boolean csv = wantsCsv();
        Function<@Nullable String, Page<T>> pages = after -> paging.page(after, csv ? paging.maxLimit() : size, source);
        Page<T> first = pages.apply(cursor);
        if (!csv) {
            return first;
        }
        RecordCsv.write(
                response,
                paging.name(),
                paging.type(),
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
}
