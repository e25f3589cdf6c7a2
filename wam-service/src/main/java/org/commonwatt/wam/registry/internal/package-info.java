/** Members' prices, as the rest of the WAM reads them. Start at {@link org.commonwatt.wam.registry.internal.PriceBooks}. */
@NullMarked
package org.commonwatt.wam.registry.internal;

import org.jspecify.annotations.NullMarked;
