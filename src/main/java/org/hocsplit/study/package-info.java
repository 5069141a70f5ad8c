/** Work that takes several runs: comparing devices, convergence, the paper's tables and benchmarks. */
@NullMarked
package org.hocsplit.study;

import org.jspecify.annotations.NullMarked;
