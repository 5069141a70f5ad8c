/** Readers of the file formats that users bring. They know nothing of cases. */
@NullMarked
package org.hocsplit.problem.data;

import org.jspecify.annotations.NullMarked;
