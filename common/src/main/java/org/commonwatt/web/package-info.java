/** What the two Spring services share. Its dependencies are optional, and no other code may use it. */
@NullMarked
package org.commonwatt.web;

import org.jspecify.annotations.NullMarked;
