/** What the readers of users' files share across modules. Not for use outside Commonwatt. */
@NullMarked
package org.commonwatt.table.internal;

import org.jspecify.annotations.NullMarked;
