/** Threads, interrupts, progress, memory and random streams. Start at {@code Workers}. */
package org.normalign.internal.runtime;
