@NullMarked
package org.commonwatt.wam.invoice;

import org.jspecify.annotations.NullMarked;
