// Sewing the sides of a soup in pairs, into sheets that can each be oriented.
#pragma once

#include "fairshell/repair/polygon_soup.hpp"
#include "fairshell/support/disjoint_sets.hpp"

namespace fairshell {

class Sheets {
 public:
  /// Sews every edge of two faces. Where more meet, it pairs those that close a sheet, then those
  /// that enclose a wedge of material, then the two of three that continue straightest.
  explicit Sheets(const PolygonSoup& soup);

  /// Sews the sides that are still open by the edges of `relabelled`: the same faces, with vertices
  /// that coincide made one. Faces of different groups stay apart, as do those on top of each
  /// other.
  void sew_seams(const PolygonSoup& relabelled, const IdVector<FaceId, int>& groups);

  /// Twins run the same way where their faces disagree.
  const IdVector<HalfedgeId, HalfedgeId>& twins() const { return twins_; }
  /// A sheet is known by its first face.
  FaceId sheet(FaceId f) { return FaceId(orientations_.find(2 * f.index()) / 2); }
  /// Whether the face is oriented against the first of its sheet.
  bool opposed(FaceId f) { return orientations_.find(2 * f.index()) % 2 == 1; }

  /// One side of each edge of more than two faces.
  const std::vector<HalfedgeId>& non_manifold() const { return non_manifold_; }
  /// A side left open because sewing it would make its sheet one-sided. Usually invalid.
  HalfedgeId twisted() const { return twisted_; }

 private:
  using Sides = std::vector<HalfedgeId>;

  bool sew(const PolygonSoup& soup, HalfedgeId a, HalfedgeId b);
  void sew_unless_folded(const PolygonSoup& soup, HalfedgeId a, HalfedgeId b);
  void drop_sewn(Sides& sides) const;
  void sew_non_manifold(const PolygonSoup& soup, Sides sides);
  void sew_within_sheets(const PolygonSoup& soup, Sides& sides);
  void sew_wedges(const PolygonSoup& soup, const Sides& sides);
  void sew_straightest(const PolygonSoup& soup, const Sides& sides);

  IdVector<HalfedgeId, HalfedgeId> twins_;
  /// Members 2f and 2f + 1 are face f as it is and flipped. A set is one side of a sheet.
  DisjointSets orientations_;
  std::vector<HalfedgeId> non_manifold_;
  HalfedgeId twisted_;
};

}  // namespace fairshell
