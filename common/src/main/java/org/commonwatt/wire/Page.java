package org.commonwatt.wire;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.List;
import java.util.function.Function;
import org.commonwatt.market.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * The envelope of every list.
 *
 * @param next the {@code cursor} that gives the next page; null on the last
 */
public record Page<T>(
        List<T> items,
        @JsonInclude(JsonInclude.Include.ALWAYS) @Nullable String next) {
    public static <T> Page<T> whole(List<T> items) {
        return new Page<>(items, null);
    }

    /** A page of {@code limit} items, from a query that asked for one more to learn whether there are more. */
    public static <T> Page<T> of(List<T> found, int limit, Function<T, Object> cursor) {
        return found.size() <= limit
                ? whole(found)
                : new Page<>(
                        found.subList(0, limit),
                        cursor.apply(found.get(limit - 1)).toString());
    }

    /** Checks a {@code limit} parameter. */
    public static int limit(int limit) {
        if (limit < 1 || limit > 1000) {
            throw new BadInputException("limit", "must be from 1 to 1000, not " + limit);
        }
        return limit;
    }
}
