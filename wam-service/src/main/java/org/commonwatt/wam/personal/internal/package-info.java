/** Members' personal details, for the features that print them. */
@NullMarked
package org.commonwatt.wam.personal.internal;

import org.jspecify.annotations.NullMarked;
