// The colour of a point in each style. Normals are in the picture's directions, on the side seen.
#pragma once

#include "fairshell/render/canvas.hpp"

namespace fairshell {

/// From the eight-bit sRGB form, 0xRRGGBB.
Colour srgb(unsigned code);

Colour body_colour(Finish finish, bool from_behind);

/// `light` is the share that is not occluded.
Colour in_studio(const Colour& body, Finish finish, const Vector& normal, double light);

/// The others leave the colour to say one thing, and shade only enough to show the form.
Colour with_isophotes(const Colour& body, const Vector& normal, int stripes);
Colour with_zebra_stripes(const Colour& tint, const Vector& normal, int stripes);
Colour barely_shaded(const Colour& colour, const Vector& normal);

/// Blue at -1 and below, near white at 0, red at 1 and above.
Colour scale_colour(double fraction);

}  // namespace fairshell
