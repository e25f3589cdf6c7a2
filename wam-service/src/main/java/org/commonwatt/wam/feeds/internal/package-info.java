/** Tariffs that follow an address, and the warning when prices are late. Not an API. */
@NullMarked
package org.commonwatt.wam.feeds.internal;

import org.jspecify.annotations.NullMarked;
