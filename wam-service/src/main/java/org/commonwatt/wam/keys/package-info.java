/** Issuing, finding and revoking keys. Only their hashes are kept. */
@NullMarked
package org.commonwatt.wam.keys;

import org.jspecify.annotations.NullMarked;
