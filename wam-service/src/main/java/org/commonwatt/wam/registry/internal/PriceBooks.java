package org.commonwatt.wam.registry.internal;

/** The bean that gives the {@link PriceBook}. */
public interface PriceBooks {
    /** The book as it stands now. It costs two small queries, and is the same object until prices change. */
    PriceBook current();
}
