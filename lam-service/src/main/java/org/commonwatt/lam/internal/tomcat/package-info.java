/**
 * Makes a held poll cheap: small Tomcat buffers, and filters that bypass Spring MVC. No other package of the node
 * depends on this one, or on Tomcat's internals beyond its connection count.
 */
@NullMarked
package org.commonwatt.lam.internal.tomcat;

import org.jspecify.annotations.NullMarked;
