/** Formulas: text to tree, and tree to OpenCL C or JVM code. */
@NullMarked
package org.hocsplit.formula;

import org.jspecify.annotations.NullMarked;
