// An energy over the surface is a sum over faces, each a small dense form in the control points
// round that face. Applying it gathers those points, runs a kernel and scatters the result. Faces
// with the same neighbourhood share one matrix, so the operator takes far less memory than an
// assembled one.
#include "fairshell/methods/catmull_clark/interpolation/elements.hpp"

#include "fairshell/numerics/sparse_algebra.hpp"
#include "fairshell/support/assert.hpp"
#include "fairshell/support/parallel.hpp"

namespace fairshell::interpolation {
namespace {

/// Enough that few vertices have slots in several blocks, and few enough for a core's cache.
constexpr int faces_per_block = 1024;

/// Most faces lie in a smooth regular grid. Once one of them is known, the others need no search.
class SurroundingsFinder {
 public:
  SurroundingsFinder(const Topology& topology, const Sharpness& sharpness,
                     NeighbourhoodTable& table)
      : topology_(topology), sharpness_(sharpness), table_(table) {
    for (const FaceId f : topology.faces()) {
      if (!smooth_grid(f)) continue;
      const Neighbourhood* found = table.around(topology, sharpness, f).neighbourhood;
      if (found->size() != 16 || !found->spline()) continue;
      regular_ = found;
      regular_grid_ = found->spline().value_or(SplineQuad{}).grid;
      break;
    }
  }

  Surroundings around(FaceId f) const {
    const std::optional<SplineQuad> quad = regular_ != nullptr ? smooth_grid(f) : std::nullopt;
    if (!quad) return table_.around(topology_, sharpness_, f);
    Surroundings face{regular_, std::vector<VertexId>(16)};
    for (int i = 0; i < 16; ++i) face.vertices[regular_grid_[i].index()] = quad->grid[i];
    return face;
  }

 private:
  std::optional<SplineQuad> smooth_grid(FaceId f) const {
    const std::optional<SplineQuad> quad = spline_quad(topology_, sharpness_, f);
    return quad && quad->side_sharpness == std::array<double, 4>{} ? quad : std::nullopt;
  }

  const Topology& topology_;
  const Sharpness& sharpness_;
  NeighbourhoodTable& table_;
  const Neighbourhood* regular_ = nullptr;
  std::array<VertexId, 16> regular_grid_;
};

}  // namespace

Elements::Elements(const Topology& topology, const Sharpness& sharpness, IdRange<FaceId> faces)
    : table_(std::make_unique<NeighbourhoodTable>()) {
  const SurroundingsFinder finder(topology, sharpness, *table_);
  IdVector<VertexId, int> last_slot(topology.vertex_count(), -1);
  slots_.reserve(std::size_t{17} * faces.size());
  slot_vertices_.reserve(std::size_t{2} * faces.size());
  face_starts_.reserve(faces.size() + 1);
  kind_of_.reserve(faces.size());
  std::vector<Surroundings> block;
  for (int first = 0; first < faces.size(); first += faces_per_block) {
    block.resize(std::min(faces_per_block, faces.size() - first));
    parallel_for(IdRange<FaceId>(first, first + static_cast<int>(block.size())),
                 [&](FaceId f) { block[f.index() - first] = finder.around(f); });
    add_block(block, last_slot);
  }
  collect_ = sparse_transpose(selection_matrix(slot_vertices_, topology.vertex_count()));
  slot_sums_.resize(slot_vertices_.size());
}

void Elements::add_block(const std::vector<Surroundings>& faces,
                         IdVector<VertexId, int>& last_slot) {
  for (const Surroundings& face : faces) {
    KindId& kind = kind_ids_[face.neighbourhood];
    if (!kind.valid()) kind = kinds_.add(face.neighbourhood);
    kind_of_.add(kind);
    FAIRSHELL_ASSERT(static_cast<int>(face.vertices.size()) == face.neighbourhood->size());
    largest_kind_ = std::max(largest_kind_, face.neighbourhood->size());
    for (const VertexId v : face.vertices) {
      if (last_slot[v] < block_starts_.back()) {
        last_slot[v] = static_cast<int>(slot_vertices_.size());
        slot_vertices_.push_back(v.index());
      }
      slots_.push_back(last_slot[v]);
    }
    face_starts_.push_back(slots_.size());
  }
  block_starts_.push_back(static_cast<int>(slot_vertices_.size()));
}

std::vector<VertexId> Elements::vertices(FaceId f) const {
  std::vector<VertexId> vertices;
  vertices.reserve(kinds_[kind(f)]->size());
  for (std::size_t i = face_starts_[f.index()]; i < face_starts_[f.index() + 1]; ++i) {
    vertices.emplace_back(slot_vertices_[slots_[i]]);
  }
  return vertices;
}

void Elements::add_up(const Kernel& kernel, const Eigen::VectorXd& points,
                      Eigen::VectorXd& sums) const {
  parallel_blocks(kind_of_.count(), faces_per_block,
                  [&](int first, int last) { add_up_block(kernel, points, first, last); });
  multiply(collect_, as_matrix(slot_sums_), as_points(sums));
}

Eigen::VectorXd Elements::add_up(const std::function<double(FaceId, int)>& term) const {
  Eigen::VectorXd sums = Eigen::VectorXd::Zero(collect_.cols());
  parallel_for(
      faces(),
      [&](FaceId f) {
        const int* slots = &slots_[face_starts_[f.index()]];
        for (int i = 0; i < kinds_[kind(f)]->size(); ++i) sums[slots[i]] += term(f, i);
      },
      faces_per_block);
  return apply_rows(collect_, sums);
}

void Elements::add_up_block(const Kernel& kernel, const Eigen::VectorXd& points, int first,
                            int last) const {
  const int block = first / faces_per_block;
  std::fill(slot_sums_.begin() + block_starts_[block],
            slot_sums_.begin() + block_starts_[block + 1], Vector::Zero());
  std::vector<Point> local(largest_kind_);
  std::vector<Vector> forces(largest_kind_ + PackedMatrix::lanes);
  for (int face = first; face < last; ++face) {
    const int* slots = &slots_[face_starts_[face]];
    const std::size_t size = face_starts_[face + 1] - face_starts_[face];
    for (std::size_t i = 0; i < size; ++i)
      local[i] = points.segment<3>(3 * slot_vertices_[slots[i]]);
    kernel(FaceId(face), local.data(), forces.data());
    for (std::size_t i = 0; i < size; ++i) slot_sums_[slots[i]] += forces[i];
  }
}

}  // namespace fairshell::interpolation
