/** The calls that R makes, each run as a job that R polls. Start at {@code Bridge}. */
package org.normalign.internal.bridge;
