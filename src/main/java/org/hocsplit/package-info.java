/** The public API. Every sub-package is internal and may change in any release. */
@NullMarked
package org.hocsplit;

import org.jspecify.annotations.NullMarked;
