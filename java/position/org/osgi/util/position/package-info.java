/**
 * OSGi Position, version 1.0.1, on Ironvow's Rust engine.
 *
 * <p>A {@link org.osgi.util.position.Position} says where something is on the globe and how it
 * moves. A bundle that uses this package imports it with the range {@code [1.0,2)}.
 */
@Version("1.0.1")
package org.osgi.util.position;

import org.osgi.annotation.versioning.Version;
