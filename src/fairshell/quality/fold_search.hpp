// Branch and bound over pairs of cells of one chart, for the definition in folds.hpp.
#pragma once

#include <array>
#include <deque>
#include <optional>
#include <vector>

#include "fairshell/quality/folds.hpp"
#include "fairshell/quality/normal_bounds.hpp"

namespace fairshell {

/// Keeps its memory from one chart to the next.
class FoldSearch {
 public:
  enum class Goal : std::uint8_t { any, worst };

  /// Two points of a chart whose normals are `turn` apart. At a pinch they are the same point.
  struct Witness {
    Eigen::Vector2d from;
    Eigen::Vector2d to;
    double turn;
  };

  explicit FoldSearch(Goal goal) : goal_(goal) {}

  std::optional<Witness> search(const Piece* pieces, int count, SingularCorners singular);

 private:
  /// A node of a binary tree whose upper levels group pieces and whose lower levels divide one.
  struct Cell {
    Rect domain;
    Cone cone;
    /// Null for a group.
    const Piece* piece = nullptr;
    /// Null until the hodographs' cone proves too wide. Handed on to the first child.
    NormalNet* net = nullptr;
    std::array<int, 2> children{-1, -1};
  };

  /// The least and greatest distance from a rectangle to the nearest singular corner.
  struct Clearance {
    double least;
    double most;
  };

  int add_group(int first, int last);
  void bound_by_net(Cell& cell);
  void halve(int index);
  void compare(int a, int b);
  void try_witness(const Cell& a, const Cell& b, Direction direction, double reach);
  void probe_singular_corner(int corner);
  void offer(const Witness& witness);
  bool finished() const;
  Clearance clearance(const Rect& domain) const;
  bool reach_varies(const Cell& cell) const;

  Goal goal_;
  SingularCorners singular_;
  std::vector<const Piece*> pieces_;
  std::vector<Cell> cells_;
  std::deque<NormalNet> nets_;
  std::optional<Witness> found_;
  long long work_left_ = 0;
};

/// The unit normal at chart parameters, at any scale. Zero if there is none.
Vector normal_of(const Piece& piece, const Eigen::Vector2d& at);

}  // namespace fairshell
