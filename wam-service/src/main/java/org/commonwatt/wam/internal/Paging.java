package org.commonwatt.wam.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.commonwatt.market.BadInputException;
import org.commonwatt.wire.Page;
import org.jspecify.annotations.Nullable;

/**
 * How one kind of list is split into pages.
 *
 * @param name names the list's CSV file, if it has one
 * @param cursor gives the cursor of the page that follows an item
 */
public record Paging<T extends Record>(
        String name, Class<T> type, Function<T, Object> cursor, int defaultLimit, int maxLimit) {
    private static final int MAX_LIMIT = 1000;

    /** Fetches up to {@code count} items that follow a cursor, or the first items if the cursor is null. */
    public interface Source<T> {
        List<T> after(@Nullable String cursor, int count);
    }

    public Paging(String name, Class<T> type, Function<T, Object> cursor, int defaultLimit) {
        this(name, type, cursor, defaultLimit, MAX_LIMIT);
    }

    /** Checks a request's {@code limit}, and applies the default if there is none. */
    public int pageSize(@Nullable Integer limit) {
        int size = Objects.requireNonNullElse(limit, defaultLimit);
        if (size < 1 || size > maxLimit) {
            throw new BadInputException("limit", "must be from 1 to " + maxLimit + ", not " + size);
        }
        return size;
    }

    /** Reads one page. It fetches one item more, to learn whether another page follows. */
    public Page<T> page(@Nullable String after, @Nullable Integer limit, Source<T> source) {
        int size = pageSize(limit);
        return Page.of(source.after(after, size + 1), size, cursor);
    }

    /** Parses a cursor of numbers joined by dots. Returns {@code first} if there is no cursor. */
    public static long[] numbers(@Nullable String cursor, long... first) {
        if (cursor == null) {
            return first;
        }
        checkCursor(cursor, "\\d{1,12}(\\.\\d{1,12}){" + (first.length - 1) + "}");
        return Arrays.stream(cursor.split("\\.", -1)).mapToLong(Long::parseLong).toArray();
    }

    /** Refuses a cursor that does not match a regular expression. */
    public static void checkCursor(String cursor, String pattern) {
        if (!cursor.matches(pattern)) {
            throw new BadInputException("cursor", "must be the 'next' of an earlier page");
        }
    }
}
