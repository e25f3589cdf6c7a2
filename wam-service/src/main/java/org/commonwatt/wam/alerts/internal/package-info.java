/** Tells a webhook when a trouble starts and when it ends. Not an API. */
@NullMarked
package org.commonwatt.wam.alerts.internal;

import org.jspecify.annotations.NullMarked;
