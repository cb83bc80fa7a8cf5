// Finding paths across a patch that follow the cross field.
#pragma once

#include <optional>
#include <queue>
#include <vector>

#include "fairshell/remesh/partition.hpp"

namespace fairshell::remesh {

enum class Steering {
  field,     ///< Along the cross field, to a line that it meets at about a right angle.
  straight,  ///< As straight as the mesh allows, to any line.
};

struct Candidate {
  CutPath cut;
  /// In edges of the mesh. The cost adds to the length what is wrong with the path.
  double length = 0;
  double cost = 0;

  /// The cost for each edge. The two ends count as a few edges more.
  double flaws() const { return cost / (length + 4); }
};

class CutSearch {
 public:
  /// The partition must have room in the patch, and stay as it is while this is used.
  CutSearch(const Partition& partition, const Patch& patch);

  /// The best paths from the reflex corners, or else from places all round the border.
  std::vector<Candidate> crossings(Steering steering);
  /// Closed paths through vertices all over the patch.
  std::vector<Candidate> loops();

 private:
  struct Gate {
    Port port;
    /// Into the patch.
    Vector direction;
    double penalty;
  };

  /// A way of arriving at a vertex.
  struct Label {
    double cost = 0;
    double length = 0;
    /// How far the path has lately strayed to the left of its heading.
    double drift = 0;
    Vector heading = Vector::Zero();
    VertexId vertex = {};
    HalfedgeId by = {};
    int parent = -1;
    /// Where the path ends, if it does so on a line.
    int gate = -1;
  };

  void add_gates(const Chain& side);
  void charge_for_nearness(const std::vector<VertexId>& sources, double charge, int rings);
  std::vector<int> starting_gates() const;
  std::optional<Candidate> search(const Label& start, int start_gate, Steering steering);
  Label step(const Label& from, HalfedgeId h, Steering steering) const;
  bool enter_gate(Label& label, Steering steering) const;
  int state_of(const Label& label) const;
  void offer(const Label& label);
  std::optional<Candidate> trace_back(int last, int start_gate) const;

  const Partition& partition_;
  const TriangleMesh& mesh_;
  std::vector<VertexId> inner_vertices_;
  /// Those of each line's first vertex follow one another.
  std::vector<Gate> gates_;
  IdVector<HalfedgeId, int> first_gate_;
  std::vector<int> middle_gates_;
  IdVector<VertexId, double> charges_;
  IdVector<VertexId, double> spacings_;

  std::vector<Label> labels_;
  /// For each vertex and each direction of its cross, the least cost so far.
  std::vector<double> least_costs_;
  std::priority_queue<std::pair<double, int>> queue_;
};

}  // namespace fairshell::remesh
