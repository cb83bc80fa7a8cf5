#include "fairshell/methods/thin_plate/facets.hpp"

#include <cmath>

#include "fairshell/support/parallel.hpp"

namespace fairshell::thin_plate {
namespace {

/// The bicubic that agrees with a function of (u, v) at the thirds of a rectangle.
template <class Function>
Piece bicubic_through(const Function& function, const Rect& domain) {
  const Eigen::Matrix4d sixths{{6, 0, 0, 0}, {-5, 18, -9, 2}, {2, -9, 18, -5}, {0, 0, 0, 6}};
  Piece piece{domain, BezierPatch(3, 3)};
  const Point origin = function(domain.u0, domain.v0);
  std::fill(piece.patch.begin(), piece.patch.end(), origin);
  for (int sample = 0; sample < 16; ++sample) {
    const int k = sample % 4;
    const int l = sample / 4;
    const Vector offset =
        function(domain.u0 + k * domain.width() / 3, domain.v0 + l * domain.height() / 3) - origin;
    for (int pole = 0; pole < 16; ++pole) {
      piece.patch.pole(pole % 4, pole / 4) +=
          sixths(pole % 4, k) * sixths(pole / 4, l) / 36 * offset;
    }
  }
  return piece;
}

class Facet {
 public:
  Facet(const PatchSurface& surface, const Cage& cage, const Region& region, FaceId f)
      : surface_(surface), cage_(cage) {
    const Topology& topology = cage.topology;
    const FaceList::Loop corners = topology.vertices(f);
    flat_.pole(0, 0) = cage.points[corners[0]];
    flat_.pole(1, 0) = cage.points[corners[1]];
    flat_.pole(1, 1) = cage.points[corners[2]];
    flat_.pole(0, 1) = cage.points[corners[3]];
    for (const HalfedgeId h : topology.halfedges(f)) {
      if (!topology.twin(h).valid()) continue;
      const FaceId neighbour = topology.face(topology.twin(h));
      if (!region[neighbour] || cage.holes[neighbour]) continue;
      curved_sides_.push_back(h);
      const std::size_t cells = surface.pieces[surface.charts.of(neighbour)[0]].size();
      int& spans = spans_[topology.side(h) % 2];
      spans = std::max(spans, static_cast<int>(std::lround(std::sqrt(cells))));
    }
  }

  std::vector<Piece> pieces() const {
    if (curved_sides_.empty()) return {{{}, flat_}};
    std::vector<Piece> result;
    const double width = 1.0 / spans_[0];
    const double height = 1.0 / spans_[1];
    for (int j = 0; j < spans_[1]; ++j) {
      for (int i = 0; i < spans_[0]; ++i) {
        result.push_back(
            bicubic_through([&](double u, double v) { return position(u, v); },
                            {i * width, (i + 1) * width, j * height, (j + 1) * height}));
      }
    }
    return result;
  }

 private:
  Point position(double u, double v) const {
    const Topology& topology = cage_.topology;
    const std::array<double, 4> along_side = {u, v, 1 - u, 1 - v};
    Point result = flat_.position(u, v);
    for (const HalfedgeId h : curved_sides_) {
      const double t = along_side[topology.side(h)];
      const double nearness = along_side[(topology.side(h) + 3) % 4];
      const Point curve =
          surface_.frame(surface_.charts.on_halfedge(topology, topology.twin(h), 1 - t)).position;
      result += nearness * nearness * (curve - cage_.points[topology.from(h)] - t * cage_.along(h));
    }
    return result;
  }

  const PatchSurface& surface_;
  const Cage& cage_;
  BezierPatch flat_{1, 1};
  std::vector<HalfedgeId> curved_sides_;
  std::array<int, 2> spans_{1, 1};
};

}  // namespace

void add_facets(PatchSurface& surface, const Cage& quads, const Region& region) {
  parallel_for(quads.topology.faces(), [&](FaceId f) {
    if (region[f] || quads.holes[f]) return;
    surface.pieces[surface.charts.of(f)[0]] = Facet(surface, quads, region, f).pieces();
  });
}

}  // namespace fairshell::thin_plate
