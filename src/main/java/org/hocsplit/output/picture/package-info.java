/** Draws the pictures of a run from plain arrays. {@link org.hocsplit.output.picture.Pictures} is the way in. */
@NullMarked
package org.hocsplit.output.picture;

import org.jspecify.annotations.NullMarked;
