/** The OpenCL backend. No other package touches JOCL. */
@NullMarked
package org.hocsplit.backend.opencl;

import org.jspecify.annotations.NullMarked;
