/** The JSON settings that wire messages and the audit log share. No API. */
@NullMarked
package org.commonwatt.json.internal;

import org.jspecify.annotations.NullMarked;
