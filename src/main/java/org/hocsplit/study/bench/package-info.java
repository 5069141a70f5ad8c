/** The benchmarks: time steps and batched solves, timed on several devices in turn. */
@NullMarked
package org.hocsplit.study.bench;

import org.jspecify.annotations.NullMarked;
