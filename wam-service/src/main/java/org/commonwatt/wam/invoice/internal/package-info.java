@NullMarked
package org.commonwatt.wam.invoice.internal;

import org.jspecify.annotations.NullMarked;
