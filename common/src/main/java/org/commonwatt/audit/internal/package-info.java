/** The audit log's own record types. Their components, in their order, are the bytes that are hashed, so they hold no
 * wire message and no domain record. A component is never renamed, moved or removed, and a new one is
 * {@code @Nullable}, because old logs lack it. No API. */
@NullMarked
package org.commonwatt.audit.internal;

import org.jspecify.annotations.NullMarked;
