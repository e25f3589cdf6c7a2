/** Notices a restored database, and keeps clearing ids from repeating. Not part of the API. */
@NullMarked
package org.commonwatt.wam.restore.internal;

import org.jspecify.annotations.NullMarked;
