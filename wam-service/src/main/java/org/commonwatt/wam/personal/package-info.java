/** Personal data: members' details, the export of all that is held about one, and erasure. */
@NullMarked
package org.commonwatt.wam.personal;

import org.jspecify.annotations.NullMarked;
