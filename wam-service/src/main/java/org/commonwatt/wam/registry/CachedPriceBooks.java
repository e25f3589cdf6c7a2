package org.commonwatt.wam.registry;

import org.commonwatt.wam.registry.internal.PriceBook;
import org.commonwatt.wam.registry.internal.PriceBooks;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

@Component
class CachedPriceBooks implements PriceBooks {
    private final Registry registry;
    private final PriceStore store;
    private volatile @Nullable StoredPriceBook book;

    CachedPriceBooks(Registry registry, PriceStore store) {
        this.registry = registry;
        this.store = store;
    }

    @Override
    public PriceBook current() {
        Rules rules = registry.rules();
        StoredPrices stored = store.read();
        StoredPriceBook known = book;
        if (known == null || !known.isOf(stored, rules)) {
            known = new StoredPriceBook(stored, rules);
            book = known;
        }
        return known;
    }
}
