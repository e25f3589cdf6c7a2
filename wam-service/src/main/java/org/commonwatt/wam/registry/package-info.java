/** The market's rules, its communities, their members and their prices. */
@NullMarked
package org.commonwatt.wam.registry;

import org.jspecify.annotations.NullMarked;
