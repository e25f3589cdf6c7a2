/** Reading what happened: clearings, rounds and awards. */
@NullMarked
package org.commonwatt.wam.history;

import org.jspecify.annotations.NullMarked;
