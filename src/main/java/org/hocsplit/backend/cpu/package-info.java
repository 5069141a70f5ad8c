/** The plain Java backend: the fallback, and the check on the kernels. */
@NullMarked
package org.hocsplit.backend.cpu;

import org.jspecify.annotations.NullMarked;
