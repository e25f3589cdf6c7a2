/** Running clearings: who leads, when an interval is due, the rounds over HTTP, and storing them. */
@NullMarked
package org.commonwatt.wam.clearing;

import org.jspecify.annotations.NullMarked;
