/** A prosumer's private parameters and its best response. No service can depend on this package. */
@NullMarked
package org.commonwatt.agent.model;

import org.jspecify.annotations.NullMarked;
