/** The wide-area market's service. Each package below is one thing that it does. */
@NullMarked
package org.commonwatt.wam;

import org.jspecify.annotations.NullMarked;
