/** The validated, immutable case, and the readers that produce it. */
@NullMarked
package org.hocsplit.problem;

import org.jspecify.annotations.NullMarked;
