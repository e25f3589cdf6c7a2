/** The local stack: an embedded PostgreSQL and child processes that never outlive their parent. */
@NullMarked
package org.commonwatt.cli.stack;

import org.jspecify.annotations.NullMarked;
