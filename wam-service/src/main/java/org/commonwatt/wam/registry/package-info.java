/** The market's rules, its communities and their members. */
@NullMarked
package org.commonwatt.wam.registry;

import org.jspecify.annotations.NullMarked;
