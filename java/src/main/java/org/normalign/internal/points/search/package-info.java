/** Starting poses, the search for inliers, and the global search. Start at {@code GlobalSearch}. */
package org.normalign.internal.points.search;
