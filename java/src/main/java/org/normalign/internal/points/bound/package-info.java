/** Lower bounds, which certify a minimum. Start at {@code Certifier}. */
package org.normalign.internal.points.bound;
