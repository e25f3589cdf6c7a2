/** Who is calling, and which routes their role may use. */
@NullMarked
package org.commonwatt.wam.access;

import org.jspecify.annotations.NullMarked;
