/** One community's bids in one clearing. Its caller owns the clock and the network. */
@NullMarked
package org.commonwatt.bidding;

import org.jspecify.annotations.NullMarked;
