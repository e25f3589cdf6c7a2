/** Curves that trade for prosumers whose agents are away. Only their community's nodes get them. */
@NullMarked
package org.commonwatt.wam.standing;

import org.jspecify.annotations.NullMarked;
