/** An agent's side of the protocol. Nothing but quantities at quoted prices leaves through it. */
@NullMarked
package org.commonwatt.agent;

import org.jspecify.annotations.NullMarked;
