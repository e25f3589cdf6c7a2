/** The market's vocabulary. Power is in kW, positive for export; prices are per kWh. */
@NullMarked
package org.commonwatt.market;

import org.jspecify.annotations.NullMarked;
