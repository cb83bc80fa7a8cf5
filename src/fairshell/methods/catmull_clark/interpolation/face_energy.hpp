// The exact energy of the limit over one face (Halstead, Kass and DeRose 1993, section 4.1 and
// appendix B).
#pragma once

#include "fairshell/methods/catmull_clark/rules/neighbourhood.hpp"
#include "fairshell/options.hpp"

namespace fairshell::interpolation {

/// K such that control points p have the energy p' K p, with a quad over the unit square. No
/// sharpness may be finite.
///
/// Toward an irregular vertex the limit is a series of rings, and ring j counts 4^j times in the
/// thin plate's energy. That diverges, so:
/// - At a smooth vertex the plane spanned by the tangents is taken out first, as in the paper.
/// - From valence 8 saddles diverge too. Each further ring then counts 1/λ² times the one before,
///   λ being the factor by which the rings shrink.
/// - Where there is no such plane, on creases and at valence 2, each further ring counts twice.
Eigen::MatrixXd face_energy(const Neighbourhood& face, const FairOptions& weights);

}  // namespace fairshell::interpolation
